/** What a device's target can do. An item that needs what is missing is not applicable. */
export interface PciTargetFeatures {
  /** It has a BAR in I/O space. */
  readonly io?: boolean;
}

/** How the target scenarios reach behind a device's target. */
export interface PciTargetControls {
  /** Asserts or withdraws the cause of an interrupt. */
  interrupt?(asserted: boolean): Promise<void>;
}
