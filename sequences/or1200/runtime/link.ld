/* RAM from address 0, 8 MB unless __ram_top is defined: vectors, code and data at the bottom, the stack at the top. */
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
  __stack_top = DEFINED(__ram_top) ? __ram_top : 0x800000;
  ASSERT(__end <= __stack_top - 0x10000, "the program and a 64 KB stack do not fit in RAM")
  /DISCARD/ : { *(.eh_frame .comment) }
}
