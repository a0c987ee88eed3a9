; SPDX-License-Identifier: MIT
; A Xenix file system of 14 blocks that holds /bin/sh, which has an indirect block.

%macro block 1
        times %1 * 1024 - ($ - $$) db 0
%endmacro
%macro inode 4                  ; mode, size, first block, indirect block
        dw %1, 1, 0, 0
        dd %2, %3
        times 26 db 0
        dd %4
        times 18 db 0
%endmacro
%macro entry 2
        dw %1
%%name: db %2
        times 14 - ($ - %%name) db 0
%endmacro

        block 1
        dw 3                    ; the first data block
        dd 14
        dw 4                    ; free blocks
        dd 0, 11, 12, 13
        block 2
        inode 0, 0, 0, 0
        inode 40755q, 48, 3, 0
        inode 40755q, 48, 4, 0
        inode 100755q, 10241, 5, 6
        block 3
        entry 2, "."
        entry 2, ".."
        entry 3, "bin"
        block 4
        entry 3, "."
        entry 2, ".."
        entry 4, "sh"
        block 6
        dd 7
        block 14
