import type { RegisterBus } from '../../uvm/registers/register-bus';
import type { WishboneMaster } from './master';

/** Lets a register model make classic accesses through a master, and follow all that its monitor sees. */
export function wishboneRegisterBus(master: WishboneMaster): RegisterBus {
  return {
    read: (address, byteEnables) => master.read(address, byteEnables),
    write: (address, data, byteEnables) => master.write(address, data, byteEnables),
    observe: (listener) =>
      master.monitor.observed.connect(({ address, write, data, select, termination }) => {
        if (termination === 'ack') listener({ address, write, data, byteEnables: select });
      }),
  };
}
