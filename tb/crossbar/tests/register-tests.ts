import { startCrossbar } from '../env';
import type { CrossbarTest } from '../harness';

/** The register model's ready sequences, each from any one of the masters. */
export const registers: CrossbarTest = async (test, build) => {
  const env = await startCrossbar(test, build);
  const model = env.registerModel;
  for (const check of ['checkResetValues', 'checkBits', 'checkAliasing', 'checkByteEnables'] as const) {
    model.use(test.random.pick(env.registerBuses));
    await model[check]();
  }
  for (const register of Object.values(env.registers)) await register.write(0xffff_ffff);
  await env.reset();
  await model.checkResetValues();
};
