import { type Layout, plainLayout } from './layout/layout';
import { Members, strictObject } from './layout/members';
import type { Session } from './session';
import type { PortInfo } from './signal';

declare global {
  /** The ports of each top module, by its name. `tsuvm types` declares them under build/types. */
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface TsuvmDesigns {}
}

/** The ports of a top module. */
export type Dut<Top extends keyof TsuvmDesigns> = TsuvmDesigns[Top];

/** The object through which a test reaches the design. Asking it for a port that is not there throws. */
export function createDut(
  session: Session,
  top: string,
  ports: readonly PortInfo[],
  layout: Layout = plainLayout(ports),
): object {
  return strictObject(`${top} has no port`, new Members(session, ports).properties(layout));
}
