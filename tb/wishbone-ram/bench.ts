import { defineBench } from 'tsuvm';
import { anyItem, backToBack, traffic } from '../../sequences/wishbone-ram/traffic';
import { RamEnv } from './env';

export default defineBench({
  top: 'wishbone_ram',
  sources: ['../../hdl/wishbone_ram/wishbone_ram.sv'],
  tests: {
    async classic(test) {
      const env = test.create(RamEnv, 'env', { dut: test.dut });
      await env.start();
      await env.master.start(traffic(backToBack, 5000));
    },

    mixed: {
      suites: { smoke: 2, full: 10 },
      async run(test) {
        const env = test.create(RamEnv, 'env', { dut: test.dut });
        await env.start();
        await test.sim.all(
          () => env.master.start(traffic(anyItem, 1000)),
          () => env.master.start(traffic(backToBack, 1000)),
        );
      },
    },

    async 'read-modify-write'(test) {
      const env = test.create(RamEnv, 'env', { dut: test.dut });
      await env.start();
      await env.master.write(0x40, 0);
      const increment = (): Promise<void> =>
        env.master.start(async (seq) => {
          for (let count = 0; count < 20; count++) {
            await seq.lock(async () => {
              const { data } = await seq.request({ address: 0x40, write: false, keepCycle: true });
              await seq.send({ address: 0x40, write: true, data: data[0] + 1 });
            });
          }
        });
      await test.sim.all(increment, increment, increment);
      test.expectEqual(await env.master.read(0x40), 60, 'the counter');
    },
  },
});
