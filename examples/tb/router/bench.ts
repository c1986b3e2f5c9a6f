import { defineBench } from 'tsuvm';
import { anyPacket, anyRoute } from '../../sequences/router/items';
import { packets, routes } from '../../sequences/router/traffic';
import { RouterEnv } from './env';
import { NoisyRouteDriver, RouteDriver } from './route-agent';

/** A virtual sequence: a new table, then packets, again and again. */
async function traffic(env: RouterEnv): Promise<void> {
  await env.start();
  for (let round = 0; round < 30; round++) {
    await env.routes.start(routes());
    await env.source.start(packets(20));
  }
  await env.drain();
}

export default defineBench({
  top: 'router',
  sources: ['../../rtl/fifo.sv', '../../rtl/router.sv'],
  tests: {
    async broadcast(test) {
      const env = test.create(RouterEnv, 'env', { dut: test.dut });
      await env.start();
      await env.routes.start(routes(anyRoute.with({ outputs: 0b11 })));
      const long = anyPacket.with(({ body }) => body.length.gt(8));
      await env.source.start(packets(10, long));
      await env.drain();
      test.expectEqual([env.a.scoreboard.matched, env.b.scoreboard.matched], [10, 10], 'the packets sent on');
    },

    congested: {
      suites: { smoke: 1, full: 20 },
      async run(test) {
        const env = test.create(RouterEnv, 'env', { dut: test.dut });
        env.source.driver.gaps = (random) => (random.chance(0.7) ? 0 : random.int(1, 10));
        env.a.sink.setBackPressure({ ready: [1, 8], stalled: [0, 60] });
        env.b.sink.setBackPressure({ stallRate: 0.5 });
        await traffic(env);
      },
    },

    async 'noisy-table'(test) {
      test.override(RouteDriver, NoisyRouteDriver);
      await traffic(test.create(RouterEnv, 'env', { dut: test.dut }));
    },
  },
});
