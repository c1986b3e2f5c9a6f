export { type WishboneBus, wishboneBus } from './bus';
export type { WishboneRule } from './checker';
export { wishboneCovergroup } from './coverage';
export { WishboneDriver } from './driver';
export { WishboneMaster } from './master';
export { WishboneMonitor } from './monitor';
export { wishboneRegisterBus } from './register-bus';
export { type WishbonePlan, type WishbonePolicy, WishboneResponder, wishboneSources } from './responder';
export {
  laneMask,
  type WishboneAccess,
  type WishboneBeat,
  type WishboneBlock,
  type WishboneBurst,
  type WishboneItem,
  type WishboneResponse,
} from './transactions';
