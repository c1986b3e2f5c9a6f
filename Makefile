# A thin front for the tsuvm command, which also does the set-up that each target needs.
.DEFAULT_GOAL := help
MAKEFLAGS += --no-print-directory

TSUVM := node bin/tsuvm.js
PACKAGES := node_modules/.package-lock.json
LIBRARY := build/lib/index.js

# Variables reach the command through the environment, so the shell never reads their text as code.
option = $(if $(value $(1)),$(2) "$$$(1)")
switch = $(if $(filter-out 0 no false,$(value $(1))),$(2))
SELECTION = $(call option,SUITE,--suite) $(call option,BENCH,--bench) $(call option,TEST,--test) $(call option,TAG,--tag)
RUNNING = $(call option,J,--jobs) $(call option,TIME_LIMIT,--time-limit) $(call switch,STOP_EARLY,--stop-early) \
	$(call option,VERBOSITY,--verbosity) $(call option,LINK,--link) $(call option,LAUNCHER,--launcher)
MUTATING = $(call option,BENCH,--bench) $(call option,SUITE,--suite) $(call option,SEED,--seed) $(call option,SEEDS,--seeds) \
	$(call option,J,--jobs) $(call option,TIME_LIMIT,--time-limit) $(call option,LINK,--link) $(call option,LAUNCHER,--launcher)
# The full suite ends with the planted bugs, unless only a part of it was asked for.
CHECKS_BUGS = $(and $(filter full,$(value SUITE)),$(if $(value TEST)$(value TAG)$(value RUNS)$(value SHARD)$(value SIM)$(value SEEDS),,yes))

.PHONY: setup $(shell sed -nE 's/^([a-z-]+):.*\#\# .*/\1/p' Makefile)

help: ## Show this list
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "make %-12s %s\n", $$1, $$2 }' Makefile

regress: setup ## Run tests x seeds: [SUITE=smoke|full] [BENCH=] [TEST=] [TAG=] [SEED=] [SEEDS=] [J=] [SHARD=i/n] [SIM=icarus] [LAUNCHER=slurm]
	@$(if $(filter full,$(value SUITE)),scripts/system-packages full)
	@$(call switch,NYC,npx nyc --nycrc-path .nycrc.testbench.json) $(TSUVM) regress $(SELECTION) $(RUNNING) $(call option,SEED,--seed) $(call option,SEEDS,--seeds) \
		$(call option,SHARD,--shard) $(call option,RUNS,--runs) $(if $(value TOGGLE),$(or $(call switch,TOGGLE,--toggle),--no-toggle)) $(call option,SIM,--simulator)
	@$(if $(CHECKS_BUGS),$(TSUVM) bugs $(MUTATING))

rerun: setup ## Run the latest regression's failures again
	@$(TSUVM) rerun $(RUNNING) $(call option,FROM,--)

resume: setup ## Finish the latest regression after an interruption
	@$(TSUVM) resume $(RUNNING) $(call option,FROM,--)

merge: $(LIBRARY) ## Join the shards of a regression: FROM=<the folder that holds their folders>
	@$(TSUVM) merge -- "$${FROM:?give FROM=<the folder that holds the shards>}"/*/

replay: setup ## One run again, with waves: TEST=<bench>/<test> SEED=<n>, or STIMULUS=<file>; [WINDOW=2us] [FROM=<artefact>]
	@$(TSUVM) replay $(call option,TEST,--test) $(call option,SEED,--seed) $(call option,WINDOW,--window) \
		$(call option,STIMULUS,--stimulus) $(call option,FROM,--from) $(call option,VERBOSITY,--verbosity) $(call option,SIM,--simulator)

shrink: setup ## Find the least stimulus that still fails: TEST= SEED=, or STIMULUS=<file>; [BUDGET=<seconds>] [OUT=<file>]
	@$(TSUVM) shrink $(call option,TEST,--test) $(call option,SEED,--seed) $(call option,STIMULUS,--stimulus) \
		$(call option,BUDGET,--budget) $(call option,OUT,--out) $(call option,LINK,--link) $(call option,SIM,--simulator)

mutate: setup ## Count the small faults that the tests notice: BENCH= [MUTANTS=300] [SEED=] [TRIES=20] [FILE=] [TEST=] [SUITE=] [SEEDS=]
	@$(TSUVM) mutate $(MUTATING) $(call option,MUTANTS,--mutants) $(call option,TRIES,--tries) $(call option,FILE,--file) \
		$(call option,TEST,--test) $(call option,MIN_RAW,--min-raw) $(call option,MIN_WAIVED,--min-waived)

bugs: setup ## Check that the tests catch each patch in tb/*/bugs: [BENCH=] [SEED=]
	@$(TSUVM) bugs $(MUTATING)

demo: setup ## A short tour: plant a bug in a copy, then find, replay and shrink it: [BUG=<name>]
	@node scripts/demo.js $(call option,BUG,)

compliance: setup ## Run the PCI compliance checklist: [DEVICE=bridge|agents|<file>] [ITEM=1.2#7] [SEED=] [WAVES=1]
	@$(TSUVM) compliance $(call option,DEVICE,--device) $(call option,ITEM,--item) $(call option,SEED,--seed) \
		$(call switch,WAVES,--waves)

coverage: $(LIBRARY) ## Check the latest regression's coverage against the goals: [HOLES=1|<text>] [BASELINE=] [BENCH=] [FROM=]
	@$(TSUVM) coverage $(call option,BENCH,--bench) $(call option,BASELINE,--baseline) \
		$(if $(filter 1,$(value HOLES)),--holes,$(call option,HOLES,--holes)) $(call option,FROM,--)

list: $(LIBRARY) ## Show the tests: [SUITE=] [BENCH=] [TAG=]
	@$(TSUVM) list $(SELECTION)

program: setup ## Run a program on the core in lock-step: FILE=<.elf|.hex|.bin|.c|.S> [FLAGS=-O2] [VARIANT=] [WAITS=] [MAX_CYCLES=] [WAVES=1]
	@$(TSUVM) program $(call option,FLAGS,--flags) $(call option,VARIANT,--variant) $(call option,WAITS,--waits) \
		$(call option,MAX_CYCLES,--max-cycles) $(call switch,WAVES,--waves) $(call option,FILE,--)

cache-study: setup ## Count cache hits in six pairs of programs, and profile the core's tests: [SUITE=smoke|full|none]
	@$(TSUVM) cache-study $(call option,SUITE,--suite)

pci-load: $(LIBRARY) ## Find out whether a PCI bus can carry a set of masters: FILE=<scenario> [SEED=] [SEEDS=] [TRACE=1] [OUT=]
	@$(TSUVM) pci-load $(call option,SEED,--seed) $(call option,SEEDS,--seeds) $(call switch,TRACE,--trace) \
		$(call option,OUT,--out) -- "$${FILE:?give FILE=<scenario>, such as examples/pci-load/four-masters.yaml}"

test: setup ## Run tsuvm's own tests, with their TypeScript coverage: [J=]
	@scripts/system-packages full test
	@npx nyc mocha --parallel --jobs "$${J:-$$(($$(nproc) + 1))}"

lint: setup ## Run the linters and the type checker
	@scripts/system-packages lint
	@scripts/lint

bench: setup ## Measure tsuvm's speed beside its peers: [WORKLOAD=] [ROUNDS=5]
	@scripts/system-packages bench
	@node -r tsx/cjs -r ./bench/loader.ts bench/main.ts $(call option,WORKLOAD,)

clean: ## Remove everything generated
	@rm -rf build

setup: $(LIBRARY)
	@scripts/system-packages regress

$(PACKAGES): package-lock.json
	@echo "Installing the npm packages of package-lock.json"
	@npm ci --ignore-scripts --no-audit --no-fund --loglevel=error

$(LIBRARY): $(PACKAGES) bin/library.js $(shell find src -name '*.ts')
	@rm -rf build/lib && node -e "require('./bin/library').ensureLibrary()"
