import { h, show } from './dom';

async function readData<Data>(): Promise<Data> {
  const packed = atob(document.getElementById('data')!.textContent);
  const bytes = new Uint8Array(packed.length).map((_, index) => packed.charCodeAt(index));
  const unpacked = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'));
  return (await new Response(unpacked).json()) as Data;
}

export function preferredTheme(): string {
  return matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
}

/** Hands `start` the data that page.ts packed into the page. */
export function startPage<Data>(start: (data: Data) => void): void {
  readData<Data>()
    .then(start)
    .catch((error: unknown) =>
      show(document.body, h('p', {}, `This report cannot be shown: ${String(error)}`)),
    );
}
