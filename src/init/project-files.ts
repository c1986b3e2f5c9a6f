// The files that a project has once, however many benches it has.

const MAKEFILE = `# A thin front for the tsuvm command; \`npx tsuvm --help\` has the rest.
TSUVM ?= npx --no-install tsuvm

# Variables reach the command through the environment, so the shell never reads their text as code.
option = $(if $(value $(1)),$(2) "$$$(1)")
SELECTION = $(call option,SUITE,--suite) $(call option,BENCH,--bench) $(call option,TEST,--test) $(call option,TAG,--tag)
RUNNING = $(call option,SEED,--seed) $(call option,SEEDS,--seeds) $(call option,J,--jobs) $(call option,SIM,--simulator)
ONE_RUN = $(call option,TEST,--test) $(call option,SEED,--seed) $(call option,STIMULUS,--stimulus) $(call option,SIM,--simulator)

.PHONY: regress watch rerun resume replay shrink coverage list lint clean help

regress: ## Run tests x seeds: [SUITE=smoke|full] [BENCH=] [TEST=] [TAG=] [SEED=] [SEEDS=] [J=] [SIM=icarus]
\t@$(TSUVM) regress $(SELECTION) $(RUNNING)

watch: ## The same, again after each change
\t@$(TSUVM) regress --watch $(SELECTION) $(RUNNING)

rerun: ## Run the latest regression's failures again
\t@$(TSUVM) rerun

resume: ## Finish the latest regression after an interruption
\t@$(TSUVM) resume

replay: ## One run again, with waves: TEST=<bench>/<test> SEED=<n>, or STIMULUS=<file>
\t@$(TSUVM) replay $(ONE_RUN)

shrink: ## Find the least stimulus that still fails: TEST=<bench>/<test> SEED=<n>
\t@$(TSUVM) shrink $(ONE_RUN)

coverage: ## Check the latest regression's coverage against the goals
\t@$(TSUVM) coverage

list: ## Show the tests
\t@$(TSUVM) list $(SELECTION)

lint: ## Run Verilator's linter
\t@$(TSUVM) lint

clean: ## Remove what tsuvm has made in build
\t@$(TSUVM) clean

help: ## Show this list
\t@awk -F ':.*## ' '/^[a-z]+:.*## / { printf "make %-9s %s\\n", $$1, $$2 }' Makefile
`;

const TSCONFIG = `{
  "compilerOptions": {
    "target": "es2022",
    "module": "preserve",
    "strict": true,
    "noImplicitOverride": true,
    "skipLibCheck": true,
    "noEmit": true
  },
  "include": ["tb", "sequences", "coverage", "build/types"]
}
`;

/** Each with what to do by hand in a project that has such a file already. */
export const PROJECT_FILES: Readonly<Record<string, { text: string; instead: string }>> = {
  Makefile: { text: MAKEFILE, instead: '`npx tsuvm regress` needs none' },
  'tsconfig.json': { text: TSCONFIG, instead: 'have it include tb and build/types' },
  '.gitignore': { text: '/build/\n/node_modules/\n', instead: 'have it ignore build/' },
};
