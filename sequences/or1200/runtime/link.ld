/* 8 MB of RAM from address 0: vectors, code and data at the bottom, the stack at the top. */
ENTRY(_start)

SECTIONS
{
  . = DEFINED(__origin) ? __origin : 0;
  .text : { KEEP(*(.vectors)) *(.text .text.*) }
  .rodata : { *(.rodata .rodata.*) }
  .data : { *(.data .data.* .sdata .sdata.*) }
  .bss ALIGN(4) : {
    __bss_start = .;
    *(.sbss .sbss.* .bss .bss.* COMMON)
    . = ALIGN(4);
    __bss_end = .;
  }
  .stack : { *(.stack) }
  __end = .;
  __stack_top = 0x800000;
  ASSERT(__end <= __stack_top - 0x10000, "the program and a 64 KB stack do not fit in 8 MB")
  /DISCARD/ : { *(.eh_frame .comment) }
}
