import { Agent, Driver, type Dut, Monitor } from 'tsuvm';
import type { Route } from '../../sequences/router/items';

interface Config {
  dut: Dut<'router'>;
}

export class RouteDriver extends Driver<Route, void, Config> {
  protected async drive({ address, outputs }: Route): Promise<void> {
    const { dut } = this.config;
    dut.route_address_i.value = address;
    dut.route_outputs_i.value = outputs;
    dut.route_write_i.value = 1;
    await dut.clk_i.rising();
    dut.route_write_i.value = 0;
  }
}

/** Leaves other values on the pins after each write, which the router must ignore. */
export class NoisyRouteDriver extends RouteDriver {
  protected override async drive(route: Route): Promise<void> {
    await super.drive(route);
    this.config.dut.route_outputs_i.value = route.outputs ^ 0b11;
  }
}

class RouteMonitor extends Monitor<Route, Config> {
  override connect(): void {
    const { dut } = this.config;
    const signals = { address: dut.route_address_i, outputs: dut.route_outputs_i };
    this.sim.tap({ clock: dut.clk_i, when: dut.route_write_i, signals }, (row) => this.publish({ ...row }));
  }
}

/** The port through which the routing table is written. */
export class RouteAgent extends Agent<Route, void, Config> {
  readonly monitor = this.create(RouteMonitor, 'monitor', this.config);
  private readonly driver = this.create(RouteDriver, 'driver', this.config);

  override connect(): void {
    this.activate(this.driver);
  }
}
