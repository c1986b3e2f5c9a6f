import type { Build } from './build/build';
import { InprocLink } from './inproc-link';
import type { LaunchOptions, Link } from './link';
import { ZeromqLink } from './zeromq-link';

/** Starts a fresh simulator, on the link that it was built for. */
export async function launch(build: Build, options: LaunchOptions): Promise<Link> {
  return build.link === 'inproc'
    ? new InprocLink(build.executable, options)
    : ZeromqLink.launch(build.executable, options);
}
