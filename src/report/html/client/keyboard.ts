export const KEY_HELP = {
  '/': 'search',
  'j k': 'next, previous row or hole',
  '[ ]': 'previous, next view',
  t: 'theme',
};

export function focusOn(element: HTMLElement): void {
  element.tabIndex = -1;
  element.focus({ preventScroll: true });
  element.scrollIntoView({ block: 'center' });
}

function step(direction: 1 | -1): void {
  const stops = [...document.querySelectorAll<HTMLElement>('main [data-stop]')].filter(
    (stop) => !stop.closest('details:not([open])'),
  );
  const here = document.activeElement ?? document.body;
  const side = direction > 0 ? Node.DOCUMENT_POSITION_FOLLOWING : Node.DOCUMENT_POSITION_PRECEDING;
  const beyond = stops.filter((stop) => here.compareDocumentPosition(stop) & side && !stop.contains(here));
  const next = beyond.at(direction > 0 ? 0 : -1);
  if (next) focusOn(next);
}

function turnView(direction: 1 | -1): void {
  const links = [...document.querySelectorAll<HTMLAnchorElement>('nav a')];
  const current = links.findIndex((link) => link.hasAttribute('aria-current'));
  links.at((current + direction) % links.length)?.click();
}

export function listenToKeys(actions: { search: () => void; theme: () => void }): void {
  const keys = new Map([
    ['/', actions.search],
    ['t', actions.theme],
    ['j', () => step(1)],
    ['k', () => step(-1)],
    [']', () => turnView(1)],
    ['[', () => turnView(-1)],
  ]);
  document.addEventListener('keydown', (event) => {
    const target = event.target as HTMLElement;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (target.matches('input[type=search], select')) {
      if (event.key === 'Escape' || (event.key === 'Enter' && target.matches('input'))) {
        event.preventDefault();
        target.blur();
      }
    } else if (event.key === 'Enter' && target.matches('[data-stop]')) {
      target.querySelector('a')?.click();
    } else if (keys.has(event.key)) {
      event.preventDefault();
      keys.get(event.key)!();
    }
  });
}
