; SPDX-License-Identifier: MIT
; The selectors of tables.hpp that assembly needs.

KERNEL_CODE     equ 0x08
KERNEL_DATA     equ 0x10
TASK_STATE      equ 0x18
SOURCE_WINDOW   equ 0x20
TARGET_WINDOW   equ 0x28
