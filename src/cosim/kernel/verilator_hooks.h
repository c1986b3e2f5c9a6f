// Included before every Verilator source, so that $display reaches the testbench's log.
#pragma once

int tsuvm_printf(const char* format, ...) __attribute__((format(printf, 1, 2)));

// Called before each random initial value of a variable; see ../build/seed-by-name.ts.
void tsuvm_seed_variable(const char* scope, const char* name);

#define VL_PRINTF tsuvm_printf
#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_FATAL
#define VL_TIME_CONTEXT
