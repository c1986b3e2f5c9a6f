/* Sets the system up, runs the script's jobs, and serves the peers until each has sent its last message. */
#include "pci.h"

uint32_t buffers[BUFFERS] = {[RAM] = RAM_BUFFER, [NOBODY] = MEMORY_WINDOW + UNCLAIMED, [NOWHERE] = NO_SLAVE};

int main(void) {
  pci_set_up();
  dma_set_up();
  WORD(READY) = 1;
  interrupts_set_up();
  for (uint32_t at = 0; at < script->job_count; at++) run_job(&script->jobs[at]);
  for (unsigned channel = 0; channel < CHANNELS; channel++) dma_finish(channel);
  DOZE_UNTIL(peers_done == PEERS);
  disable_interrupts();
  return 0;
}
