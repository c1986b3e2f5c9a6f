// Has the benchmarks load the benches' modules as a regression does.
import { hookTypeScript } from '#internal/regress/modules';

hookTypeScript();
