export type { BackPressure } from './back-pressure';
export type { StreamRule } from './checker';
export { streamCovergroup, type StreamHandshake } from './coverage';
export type { Cycles } from './cycles';
export { StreamDriver, type StreamResponse } from './driver';
export { StreamMonitor } from './monitor';
export { StreamSink } from './sink';
export { StreamSource } from './source';
