import { type Child, h } from './dom';

/** A place in the report. It is all in the address, so every view can be linked to. */
export interface Route {
  view: string;
  bench?: string;
  /** A covergroup, a file or a failure group. */
  name?: string;
  instance?: string;
  /** The part of the view to go to: a line or a cover point. */
  at?: string;
  /** What its table is filtered by. */
  q?: string;
}

export function href(route: Route): string {
  const given = Object.entries(route).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return `#${new URLSearchParams(given).toString().replaceAll('%2F', '/')}`;
}

export function currentRoute(): Route {
  return { view: 'overview', ...Object.fromEntries(new URLSearchParams(location.hash.slice(1))) };
}

export function link(route: Route, ...children: Child[]): HTMLAnchorElement {
  return h('a', { href: href(route) }, children);
}
