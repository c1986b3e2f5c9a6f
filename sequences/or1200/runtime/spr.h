/* Special-purpose registers and exception numbers, for C and assembly. */
#ifndef SPR_H
#define SPR_H

#define SPR_UPR 0x0001
#define SPR_DMMUCFGR 0x0003
#define SPR_IMMUCFGR 0x0004
#define SPR_DCCFGR 0x0005
#define SPR_ICCFGR 0x0006
#define SPR_SR 0x0011
#define SPR_EPCR 0x0020
#define SPR_EEAR 0x0030
#define SPR_ESR 0x0040
#define SPR_DTLBMR 0x0a00
#define SPR_DTLBTR 0x0a80
#define SPR_ITLBMR 0x1200
#define SPR_ITLBTR 0x1280
#define SPR_DCBIR 0x1803
#define SPR_ICBIR 0x2002
#define SPR_PMR 0x4000
#define SPR_PICMR 0x4800
#define SPR_PICSR 0x4802
#define SPR_TTMR 0x5000
#define SPR_TTCR 0x5001

#define UPR_DCP 0x02
#define UPR_ICP 0x04

#define SR_SM 0x01
#define SR_TEE 0x02
#define SR_IEE 0x04
#define SR_DCE 0x08
#define SR_ICE 0x10
#define SR_DME 0x20
#define SR_IME 0x40

#define PMR_DOZE 0x10

#define TTMR_RESTART 0x40000000
#define TTMR_IE 0x20000000

#define TLB_VALID 0x001
#define DTLB_URE 0x040
#define DTLB_UWE 0x080
#define ITLB_UXE 0x080

#define EXCEPTION_BUS_ERROR 0x2
#define EXCEPTION_DATA_PAGE_FAULT 0x3
#define EXCEPTION_INSTRUCTION_PAGE_FAULT 0x4
#define EXCEPTION_TICK 0x5
#define EXCEPTION_ALIGNMENT 0x6
#define EXCEPTION_ILLEGAL 0x7
#define EXCEPTION_INTERRUPT 0x8
#define EXCEPTION_DTLB_MISS 0x9
#define EXCEPTION_ITLB_MISS 0xa
#define EXCEPTION_RANGE 0xb
#define EXCEPTION_SYSTEM_CALL 0xc
#define EXCEPTION_TRAP 0xe

#endif
