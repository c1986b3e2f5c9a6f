import hljs from 'highlight.js/lib/core';
import verilog from 'highlight.js/lib/languages/verilog';
import { type Child, h } from './dom';

hljs.registerLanguage('verilog', verilog);

/** Each line as coloured text. Only the text and class names of the highlighter's output reach the page. */
export function highlightLines(source: readonly string[]): Child[][] {
  const { value } = hljs.highlight(source.join('\n'), { language: 'verilog', ignoreIllegals: true });
  const inert = new DOMParser().parseFromString(`<div>${value}</div>`, 'text/html');
  const walker = inert.createTreeWalker(inert.body, NodeFilter.SHOW_TEXT);
  const lines: Child[][] = [[]];
  while (walker.nextNode()) {
    const { textContent, parentElement } = walker.currentNode;
    textContent!.split('\n').forEach((text, index) => {
      if (index > 0) lines.push([]);
      lines
        .at(-1)!
        .push(parentElement?.className ? h('span', { class: parentElement.className }, text) : text);
    });
  }
  return lines;
}
