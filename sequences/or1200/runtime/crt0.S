/* Reset and exception entry. An exception saves the registers in *current_context, calls
   dispatch_exception on a stack of its own, and resumes whatever current_context then points to. */
#include "spr.h"

/* Two words of the unused first page, which r0 alone can address. */
#define SCRATCH_R3 0x10
#define SCRATCH_R4 0x14
#define CONTEXT_PC 128
#define CONTEXT_SR 132
#define PLAIN_REGISTERS 1,2,5,6,7,8,9,10,11,12,13,14,15,16,17,18,19,20,21,22,23,24,25,26,27,28,29,30,31

        .macro  address reg, symbol
        l.movhi \reg, hi(\symbol)
        l.ori   \reg, \reg, lo(\symbol)
        .endm

/* If the unit is present, invalidates each line, of 16 or 32 bytes, and notes the enable bit in r6. */
        .macro  prepare_cache present, configuration, invalidate, enable
        l.mfspr r3, r0, SPR_UPR
        l.andi  r3, r3, \present
        l.sfeq  r3, r0
        l.bf    2f
         l.mfspr r3, r0, \configuration
        l.andi  r5, r3, 0x80
        l.srli  r5, r5, 3
        l.addi  r5, r5, 16
        l.srli  r3, r3, 3
        l.andi  r3, r3, 15
        l.sll   r4, r5, r3
        l.ori   r6, r6, \enable
1:      l.sub   r4, r4, r5
        l.sfne  r4, r0
        l.bf    1b
         l.mtspr r0, r4, \invalidate
2:
        .endm

        .section .vectors, "ax"
        .org    0x100
        .global _start
_start:
        l.movhi r0, 0
        l.j     start_main
         l.mfspr r6, r0, SPR_SR

        .irp    number, 2,3,4,5,6,7,8,9,10,11,12,13,14
        .org    \number * 0x100
vector_\number:
        l.sw    SCRATCH_R3(r0), r3
        l.j     enter_exception
         l.ori  r3, r0, \number
        .endr

        .text
start_main:
#ifndef CACHES_OFF
        prepare_cache UPR_ICP, SPR_ICCFGR, SPR_ICBIR, SR_ICE
        l.mtspr r0, r6, SPR_SR
        prepare_cache UPR_DCP, SPR_DCCFGR, SPR_DCBIR, SR_DCE
        l.mtspr r0, r6, SPR_SR
#endif
        address r3, __bss_start
        address r4, __bss_end
1:      l.sfltu r3, r4
        l.bnf   2f
         l.addi r3, r3, 4
        l.j     1b
         l.sw   -4(r3), r0
2:      address r1, __stack_top
        l.ori   r3, r0, 0
        l.jal   main
         l.ori  r4, r0, 0
        l.jal   exit
         l.ori  r3, r11, 0

enter_exception:
        l.sw    SCRATCH_R4(r0), r4
        l.movhi r4, ha(current_context)
        l.lwz   r4, lo(current_context)(r4)
        .irp    n, PLAIN_REGISTERS
        l.sw    4 * \n(r4), r\n
        .endr
        l.lwz   r5, SCRATCH_R3(r0)
        l.sw    12(r4), r5
        l.lwz   r5, SCRATCH_R4(r0)
        l.sw    16(r4), r5
        l.mfspr r5, r0, SPR_EPCR
        l.sw    CONTEXT_PC(r4), r5
        l.mfspr r5, r0, SPR_ESR
        l.sw    CONTEXT_SR(r4), r5
        address r1, exception_stack_top
        l.jal   dispatch_exception
         l.nop

        l.movhi r4, ha(current_context)
        l.lwz   r4, lo(current_context)(r4)
        l.lwz   r5, CONTEXT_PC(r4)
        l.mtspr r0, r5, SPR_EPCR
        l.lwz   r5, CONTEXT_SR(r4)
        l.mtspr r0, r5, SPR_ESR
        .irp    n, PLAIN_REGISTERS,3,4
        l.lwz   r\n, 4 * \n(r4)
        .endr
        l.rfe

        .section .stack, "aw", @nobits
        .balign 4
        .space  4096
exception_stack_top:
