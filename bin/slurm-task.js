if (require.resolve('#internal/regress/slurm/task').endsWith('.ts')) require('tsx/cjs');
require('#internal/regress/slurm/task');
