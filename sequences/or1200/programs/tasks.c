/* A preemptive kernel. User tasks run with both MMUs on and are switched by the tick timer. Each has its
   own page at one virtual address, shares an atomic counter, and ends by touching the kernel's memory. */
#include "runtime.h"

#define TASKS 3
#define ROUNDS 150
#define TIME_SLICE 1500
#define PAGE 0x2000
#define PRIVATE_PAGE 0x40020000
/* Physical pages that the linker leaves free. */
#define PRIVATE_FRAMES 0x100000
#define SHARED_PAGE 0x200000
#define KERNEL_PAGE 0x300000

struct private_data {
  uint32_t task;
  uint32_t sum;
};

static struct context tasks[TASKS], *kernel;
static int finished[TASKS], running;
static volatile unsigned ticks, misses, faults;

static struct private_data *frame_of(int task) { return (void *)(PRIVATE_FRAMES + task * PAGE); }

static uint32_t tlb_set(uint32_t configuration, uint32_t address) {
  return address / PAGE % (1u << (read_spr(configuration) >> 2 & 7));
}

static void task_main(void) {
  volatile struct private_data *mine = (void *)PRIVATE_PAGE;
  for (uint32_t round = 1; round <= ROUNDS; round++) {
    mine->sum += round * (mine->task + 1);
    __atomic_fetch_add((uint32_t *)SHARED_PAGE, 1, __ATOMIC_SEQ_CST);
  }
  *(volatile uint32_t *)KERNEL_PAGE = 1;
  exit(1);
}

static void switch_task(void) {
  write_spr(SPR_DTLBMR + tlb_set(SPR_DMMUCFGR, PRIVATE_PAGE), 0);
  for (int tried = 0; tried < TASKS; tried++) {
    running = (running + 1) % TASKS;
    if (!finished[running]) {
      current_context = &tasks[running];
      write_spr(SPR_TTCR, 0);
      write_spr(SPR_TTMR, TTMR_RESTART | TTMR_IE | TIME_SLICE);
      return;
    }
  }
  write_spr(SPR_TTMR, 0);
  current_context = kernel;
}

static void on_tick(void) {
  ticks++;
  switch_task();
}

static void on_system_call(void) {
  kernel = current_context;
  switch_task();
}

/* A refill gives the task a new time slice, so that it gets on however slow the memory is. */
static void refill(uint32_t configuration, uint32_t match, uint32_t translation) {
  const uint32_t page = read_spr(SPR_EEAR) & -PAGE, set = tlb_set(configuration, page);
  misses++;
  write_spr(match + set, page | TLB_VALID);
  write_spr(match + (SPR_DTLBTR - SPR_DTLBMR) + set, translation);
  write_spr(SPR_TTCR, 0);
  write_spr(SPR_TTMR, TTMR_RESTART | TTMR_IE | TIME_SLICE);
}

static void on_data_miss(void) {
  const uint32_t page = read_spr(SPR_EEAR) & -PAGE;
  const uint32_t frame = page == PRIVATE_PAGE ? (uint32_t)frame_of(running) : page;
  const int writable = page == PRIVATE_PAGE || page == SHARED_PAGE;
  refill(SPR_DMMUCFGR, SPR_DTLBMR, frame | DTLB_URE | (writable ? DTLB_UWE : 0));
}

static void on_instruction_miss(void) {
  refill(SPR_IMMUCFGR, SPR_ITLBMR, (read_spr(SPR_EEAR) & -PAGE) | ITLB_UXE);
}

static void on_page_fault(void) {
  CHECK(read_spr(SPR_EEAR) == KERNEL_PAGE);
  faults++;
  finished[running] = 1;
  switch_task();
}

int main(void) {
  exception_handlers[EXCEPTION_TICK] = on_tick;
  exception_handlers[EXCEPTION_SYSTEM_CALL] = on_system_call;
  exception_handlers[EXCEPTION_DTLB_MISS] = on_data_miss;
  exception_handlers[EXCEPTION_ITLB_MISS] = on_instruction_miss;
  exception_handlers[EXCEPTION_DATA_PAGE_FAULT] = on_page_fault;
  for (uint32_t page = 0; page < 128 * PAGE; page += PAGE) {
    write_spr(SPR_DTLBMR + tlb_set(SPR_DMMUCFGR, page), 0);
    write_spr(SPR_ITLBMR + tlb_set(SPR_IMMUCFGR, page), 0);
  }
  for (int task = 0; task < TASKS; task++) {
    frame_of(task)->task = task;
    tasks[task].pc = (uint32_t)task_main;
    tasks[task].gpr[1] = PRIVATE_PAGE + PAGE;
    tasks[task].sr = (read_spr(SPR_SR) & ~SR_SM) | SR_TEE | SR_DME | SR_IME;
  }
  __asm__ volatile("l.sys 0" : : : "memory");

  for (uint32_t task = 0; task < TASKS; task++) {
    CHECK(frame_of(task)->sum == (task + 1) * ROUNDS * (ROUNDS + 1) / 2);
  }
  CHECK(*(uint32_t *)SHARED_PAGE == TASKS * ROUNDS);
  CHECK(*(uint32_t *)KERNEL_PAGE == 0);
  CHECK(faults == TASKS && ticks > 0 && misses > TASKS);
  printf("%d tasks finished\n", TASKS);
  return 0;
}
