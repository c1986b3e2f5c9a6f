import uPlot from 'uplot';
import { h } from './dom';

const HEIGHT = 320;

/** A canvas cannot use the theme's variables by itself. */
export const colour = (name: string) => (): string =>
  getComputedStyle(document.body).getPropertyValue(`--${name}`);

export const AXIS: uPlot.Axis = {
  stroke: colour('muted'),
  grid: { stroke: colour('rule'), width: 1 },
  ticks: { show: false },
};

/** A plot that keeps the width of its place for as long as it is on the page. */
export function fittedPlot(
  label: string,
  options: Omit<uPlot.Options, 'width' | 'height'>,
  data: uPlot.AlignedData,
): HTMLElement {
  const holder = h('div', { class: 'plot', role: 'img', 'aria-label': label });
  const chart = new uPlot({ ...options, width: 600, height: HEIGHT }, data, holder);
  const observer = new ResizeObserver(() => {
    if (holder.isConnected) return chart.setSize({ width: holder.clientWidth, height: HEIGHT });
    observer.disconnect();
    chart.destroy();
  });
  observer.observe(holder);
  return h('div', { class: 'panel card' }, holder);
}
