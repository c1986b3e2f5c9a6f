import type { Build } from './build/build';
import { launchBridge } from './cocotb/launch';
import { InprocLink } from './inproc-link';
import type { LaunchOptions, Link } from './link';
import { ZeromqLink } from './zeromq-link';

/** Starts a fresh simulator, on the link that it was built for. */
export async function launch(build: Build, options: LaunchOptions): Promise<Link> {
  if (build.bridge) return launchBridge(build, build.bridge, options);
  return build.link === 'inproc'
    ? new InprocLink(build.executable, options)
    : ZeromqLink.launch(build.executable, options);
}
