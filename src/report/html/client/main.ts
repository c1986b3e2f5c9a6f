import type { PageData } from '../data';
import { button, h, show } from './dom';
import { focusOn, KEY_HELP, listenToKeys } from './keyboard';
import { currentRoute, href } from './route';
import { preferredTheme, startPage } from './start-page';
import { drawView, menu, menuAddress } from './views';

const THEME_KEY = 'tsuvm-theme';

/** Browsers may deny a local file its storage; the choice then lasts only as long as the page. */
function withStorage<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

function start(data: PageData): void {
  const { dataset } = document.documentElement;
  dataset.theme = withStorage((storage) => storage.getItem(THEME_KEY)) ?? preferredTheme();
  const main = h('main', { tabindex: -1 });
  const nav = h('nav', { 'aria-label': 'Views' }, menu(data));
  const search = h('input', { type: 'search', placeholder: 'Search', 'aria-label': 'Search the report' });

  function draw(): void {
    const route = currentRoute();
    show(main, drawView(data, route));
    document.title = `${main.querySelector('h1')?.firstChild?.textContent} · ${data.project} ${data.suite}`;
    for (const link of nav.querySelectorAll('a'))
      link.ariaCurrent = link.getAttribute('href') === menuAddress(route) ? 'page' : null;
    nav.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest' });
    search.value = route.view === 'search' ? (route.q ?? '') : '';
    const target = [...main.querySelectorAll<HTMLElement>('[data-at]')].find(
      ({ dataset: own }) => own.at === route.at,
    );
    if (target) focusOn(target);
    else scrollTo(0, 0);
  }

  function toggleTheme(): void {
    const theme = (dataset.theme = dataset.theme === 'dark' ? 'light' : 'dark');
    withStorage((storage) => storage.setItem(THEME_KEY, theme));
    if (main.querySelector('canvas')) draw();
  }

  search.addEventListener('input', () => {
    const address = href({ view: 'search', q: search.value });
    if (currentRoute().view === 'search') history.replaceState(null, '', address);
    else history.pushState(null, '', address);
    draw();
  });
  addEventListener('hashchange', () => {
    main.focus({ preventScroll: true });
    draw();
  });
  listenToKeys({ search: () => search.select(), theme: toggleTheme });
  const help = Object.entries(KEY_HELP).map(([keys, action]) =>
    h(
      'div',
      {},
      keys.split(' ').map((key) => h('kbd', {}, key)),
      action,
    ),
  );
  show(
    document.body,
    h(
      'aside',
      {},
      h(
        'div',
        { class: 'spread' },
        h('strong', {}, data.project),
        button('◐', toggleTheme, { 'aria-label': 'Light or dark', title: 'Light or dark' }),
      ),
      'coverage' in data && search,
      nav,
      h('footer', {}, help),
    ),
    main,
  );
  draw();
}

startPage(start);
