// Checks the GitHub Actions workflows that it is given against GitHub's schema, and their targets against the Makefile.
const { readFileSync } = require('node:fs');
const { validateWorkflow } = require('@action-validator/core');

const makefile = readFileSync('Makefile', 'utf8');
for (const path of process.argv.slice(2)) {
  const text = readFileSync(path, 'utf8');
  const targets = Array.from(text.matchAll(/run: make ([\w-]+)/g), ([, target]) => target);
  const mistakes = [
    ...validateWorkflow(text).errors.map((error) => JSON.stringify(error, undefined, 2)),
    ...targets.filter((name) => !makefile.includes(`\n${name}:`)).map((name) => `there is no make ${name}`),
  ];
  for (const mistake of mistakes) console.error(`${path}: ${mistake}`);
  if (mistakes.length > 0) process.exitCode = 1;
}
