; SPDX-License-Identifier: MIT
; Lets one assembly file serve every memory model: %include "seg286/model.inc"
%ifndef SEG286_MODEL_INC
%define SEG286_MODEL_INC

; The linker gives the symbol __selector.NAME the selector of the segment that holds NAME.
%macro mov_selector 2           ; register, name
        extern __selector.%2
        mov %1, __selector.%2
%endmacro

%macro far_address 1            ; name
        extern __selector.%1
        dw %1, __selector.%1
%endmacro

%ifdef __SEG286_LARGE_TEXT__
  %define RETURN_BYTES 4
  %define return retf
%else
  %define RETURN_BYTES 2
  %define return ret
%endif
%define ARGUMENTS (RETURN_BYTES + 2)    ; from BP, after `push bp` and `mov bp, sp`

%macro call_function 1          ; name
  %ifdef __SEG286_LARGE_TEXT__
        extern __selector.%1
        call __selector.%1:%1
  %else
        call %1
  %endif
%endmacro

%macro call_pointer 1           ; a C function pointer in memory; destroys BX
  %ifdef __SEG286_LARGE_DATA__
        call far %1
  %elifdef __SEG286_LARGE_TEXT__
        mov bx, %1
        call far [bx]
  %else
        call %1
  %endif
%endmacro

; load_pointer bx, [bp + ARGUMENTS]     and then     mov ax, [POINTED bx + 2]
%ifdef __SEG286_LARGE_DATA__
  %define POINTER_BYTES 4
  %define POINTED es:
  %define load_pointer les
%else
  %define POINTER_BYTES 2
  %define POINTED
  %define load_pointer mov
%endif

%endif
