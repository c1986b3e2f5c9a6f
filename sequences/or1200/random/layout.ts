// What the items of a random program and the fixed code around them agree on.
//
// r0 stays 0. r9 is the link, r25 counts a loop, r26 holds an item's target or pointer, and r28 counts the
// passes. r27 is the debugger's and r29 to r31 the handlers': items may use them, but only for values that
// do not matter.

export const PAGE = 0x2000;
/** The first page holds the vectors, the handlers and the page tables; the items follow. */
export const MAIN = PAGE;
/** Four pages of small subroutines, which compete with the items for cache lines and TLB sets. */
export const STUBS = 0x10_0000;
export const STUB_PAGES = 4;
export const STUBS_PER_PAGE = 4;
export const STUB_BYTES = 0x24;
/** The middles of two 64 KB windows of data, which share their cache lines and TLB sets. */
export const DATA_WINDOWS = [0x20_0000, 0x30_0000] as const;
/** Data, and a return at the start of each page, in as many pages as the largest TLB has sets. */
export const WIDE_DATA = 0x40_0000;
export const WIDE_CODE = 0x60_0000;
export const WIDE_PAGES = 128;
export const HIGH_RAM = 0xf000_0000;
export const HIGH_RAM_BYTES = 0x2_0000;
export const HIGH_DATA = HIGH_RAM + 0x1_0000;
/** A return in the last word of memory, whose delay slot cannot be fetched. */
export const LAST_WORD = HIGH_RAM + HIGH_RAM_BYTES - 4;
/** No memory answers to an address with these bits, whatever its alias. */
export const UNMAPPED = 0x00c0_0000;
/** The top four bits of a virtual address pick an alias: the same memory with other rights. 0 has all. */
export const ALIAS_SHIFT = 28;
export const LAST_ALIAS = 14;
/** Set only in the page numbers that items write into a TLB themselves, so that no access matches those. */
export const UNUSED_PAGES = 0x0100_0000;
export const DEBUGGER_REGISTER = 27;
