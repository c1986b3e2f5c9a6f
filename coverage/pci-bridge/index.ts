import type { Component, Covergroup, CoverInstance } from 'tsuvm';
import * as buses from './buses';
import * as channels from './channels';
import * as decoding from './decoding';
import * as events from './events';

export type { CompletionUse, FetchEnd, FetchKind, RefusalReason } from './channels';
export type { MissCause } from './decoding';
export type { WriteFailure } from './events';

const groups = { ...buses, ...channels, ...decoding, ...events };

export type BridgeCoverage = {
  readonly [Name in keyof typeof groups]: (typeof groups)[Name] extends Covergroup<infer Sample>
    ? CoverInstance<Sample>
    : never;
};

/** An instance of each of the bridge's covergroups. */
export function coverBridge(owner: Component<unknown>): BridgeCoverage {
  const instances = Object.entries(groups).map(([name, group]) => [
    name,
    owner.cover(group as Covergroup<never>),
  ]);
  return Object.fromEntries(instances) as BridgeCoverage;
}
