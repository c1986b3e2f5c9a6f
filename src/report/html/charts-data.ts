// What a page of charts is drawn from. Every text in it is shown as text.

export interface Chart {
  readonly title: string;
  /** The values rise, and every series has one for each. */
  readonly x: { readonly label: string; readonly values: readonly number[] };
  readonly y: string;
  readonly series: readonly { readonly label: string; readonly values: readonly number[] }[];
}

export interface Figures {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly (string | number)[])[];
}

export interface ChartsSection {
  readonly heading: string;
  readonly note?: string;
  readonly charts?: readonly Chart[];
  readonly table?: Figures;
}

export interface ChartsData {
  readonly title: string;
  readonly lines: readonly string[];
  readonly sections: readonly ChartsSection[];
}
