import { InputError } from '../cosim/errors';
import { formatTime } from '../cosim/time';
import { pathPattern } from './path-pattern';

const LEVELS = ['warn', 'info', 'debug', 'trace'] as const;
type Level = (typeof LEVELS)[number];

/** A function is called only if the message will be shown. */
type Message = string | (() => string);

/** Which levels are shown where, from text such as `info` or `warn,env.pci*=debug`. The last match wins. */
export class Verbosity {
  private readonly rules: { paths: RegExp; level: number }[];

  constructor(text = 'info') {
    this.rules = text.split(',').map((rule) => {
      const [name, paths = '*'] = rule.trim().split('=').reverse();
      const level = LEVELS.indexOf(name.toLowerCase() as Level);
      if (level < 0)
        throw new InputError(`"${name}" is not a verbosity; use ${LEVELS.join(', ')} or PATH=LEVEL`);
      return { paths: pathPattern(paths), level };
    });
  }

  levelOf(path: string): number {
    return this.rules.findLast(({ paths }) => paths.test(path))?.level ?? LEVELS.indexOf('info');
  }
}

export function logLine(time: number, label: string, path: string, text: string): string {
  return `${formatTime(time).padStart(13)} ${label.padEnd(5)} ${path}: ${text}`;
}

/** One component's voice in the run's log. There is no level for errors: a failed check ends the run. */
export class Logger {
  constructor(
    private readonly level: number,
    private readonly write: (label: string, text: string) => void,
  ) {}

  warn(message: Message): void {
    this.log(0, message);
  }

  info(message: Message): void {
    this.log(1, message);
  }

  debug(message: Message): void {
    this.log(2, message);
  }

  trace(message: Message): void {
    this.log(3, message);
  }

  private log(level: number, message: Message): void {
    if (level <= this.level)
      this.write(LEVELS[level].toUpperCase(), typeof message === 'string' ? message : message());
  }
}
