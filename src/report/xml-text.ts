/** XML 1.0 cannot hold most control characters even escaped, and the builder leaves `&name;` as it is. */
export function xmlText(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/gu, '\ufffd').replaceAll('&', '&amp;');
}
