import { create } from 'xmlbuilder2';
import type {
  AssertionReport,
  BenchAnalysis,
  CoverageAnalysis,
  GroupReport,
  ItemReport,
  PointReport,
} from '../coverage/analysis-types';
import { cellCoordinates, cellName } from '../coverage/group-shape';
import { xmlText } from './xml-text';

type Element = ReturnType<typeof create>;

/** UCIS wants a source position for everything. What has none gets the first file, which stands for the testbench. */
const NOWHERE = { file: 1, line: 1, inlineCount: 1 };

const named = (name: string, key: number): Record<string, string | number> => ({ name: xmlText(name), key });

function addCount(bin: Element, count: number): void {
  bin.ele('contents', { coverageCount: count });
}

function addItem(
  instance: Element,
  { name, weight, atLeast, axes, counts, excluded, waived }: ItemReport,
  key: number,
): void {
  const isCross = axes.length > 1;
  const item = instance.ele(isCross ? 'cross' : 'coverpoint', named(name, key));
  item.ele('options', { weight: Math.ceil(weight), at_least: atLeast });
  if (isCross) for (const axis of axes) item.ele('crossExpr').txt(xmlText(axis.name));
  const leftOut = new Set([...excluded, ...waived]);
  const sizes = axes.map((axis) => axis.bins.length);
  counts.forEach((count, cell) => {
    const attributes = named(cellName(axes, cell), cell);
    if (!isCross) {
      // The schema wants a range, but a bin's values are not stored.
      const bin = item.ele('coverpointBin', { ...attributes, type: leftOut.has(cell) ? 'ignore' : 'bins' });
      addCount(bin.ele('range', { from: -1, to: -1 }), count);
    } else if (!leftOut.has(cell)) {
      const bin = item.ele('crossBin', attributes);
      for (const index of cellCoordinates(sizes, cell)) bin.ele('index').txt(`${index}`);
      addCount(bin, count);
    }
  });
}

function addGroup(
  scope: Element,
  bench: string,
  { name, weight, mergeInstances, instances }: GroupReport,
): void {
  const type = scope.ele('covergroupCoverage');
  instances.forEach(({ path, items }, key) => {
    const instance = type.ele('cgInstance', named(path, key));
    instance.ele('options', {
      weight: Math.ceil(weight),
      per_instance: true,
      merge_instances: mergeInstances,
    });
    const id = instance.ele('cgId', { cgName: xmlText(name), moduleName: xmlText(bench) });
    id.ele('cginstSourceId', NOWHERE).up().ele('cgSourceId', NOWHERE);
    items.forEach((item, index) => addItem(instance, item, index));
  });
}

function addAssertions(scope: Element, assertions: readonly AssertionReport[]): void {
  const parent = scope.ele('assertionCoverage');
  for (const { name, kind, passes, failures, status, waived } of assertions) {
    if (waived || status === 'uncounted') continue;
    const assertion = parent.ele('assertion', { name: xmlText(name), assertionKind: kind });
    addCount(assertion.ele(kind === 'cover' ? 'coverBin' : 'passBin'), passes);
    if (kind === 'assert') addCount(assertion.ele('failBin'), failures);
  }
}

function addCode(scope: Element, file: number, points: readonly PointReport[]): void {
  const ofKind = (kind: string): PointReport[] => points.filter((point) => point.kind === kind);
  const place = ({ line, column }: PointReport): object => ({ file, line, inlineCount: Math.max(1, column) });

  const toggles = scope.ele('toggleCoverage');
  ofKind('toggle').forEach((point, key) => {
    // Verilator 5.006 counts both directions together.
    const [, signal, from = 'any', to = 'any'] = /^(.*?)(?::([01])->([01]))?$/.exec(point.name)!;
    const object = toggles.ele('toggleObject', named(signal, key));
    object.ele('id', place(point));
    addCount(object.ele('toggleBit', named(signal, 0)).ele('toggle', { from, to }).ele('bin'), point.count);
  });

  const statements = ofKind('line');
  const blocks = statements.length > 0 ? scope.ele('blockCoverage') : undefined;
  for (const point of statements) {
    addCount(
      blocks!
        .ele('statement', { alias: xmlText(point.name) })
        .ele('id', place(point))
        .up()
        .ele('bin'),
      point.count,
    );
  }

  const branches = scope.ele('branchCoverage');
  const conditions = new Map<number, Element>();
  for (const point of ofKind('branch')) {
    if (!conditions.has(point.line)) {
      const condition = branches.ele('statement', { statementType: 'if', branchExpr: `line ${point.line}` });
      conditions.set(point.line, condition.ele('id', place(point)).up());
    }
    const branch = conditions.get(point.line)!.ele('branch').ele('id', place(point)).up();
    addCount(branch.ele('branchBin', { alias: xmlText(point.name) }), point.count);
  }
}

function addBench(root: Element, bench: BenchAnalysis, files: readonly string[], nextId: () => number): void {
  const addScope = (name: string, file: number, parentInstanceId?: number): [Element, number] => {
    const instanceId = nextId();
    const scope = root.ele('instanceCoverages', {
      ...named(name, instanceId),
      instanceId,
      moduleName: xmlText(name),
      parentInstanceId,
    });
    return [scope.ele('id', { ...NOWHERE, file }).up(), instanceId];
  };
  const [top, topId] = addScope(bench.name, NOWHERE.file);
  addAssertions(top, bench.assertions);
  for (const group of bench.groups) addGroup(top, bench.name, group);
  for (const { path, points } of bench.files) {
    const file = files.indexOf(path) + 1;
    const counted = points.filter((point) => !point.waived);
    for (const module of new Set(counted.map((point) => point.module))) {
      addCode(
        addScope(module, file, topId)[0],
        file,
        counted.filter((point) => point.module === module),
      );
    }
  }
}

/** All coverage in the XML interchange format of UCIS 1.0: a scope for each bench, and in it one for each module. */
export function ucis({ benches }: CoverageAnalysis, date: Date, version: string): string {
  const time = date.toISOString().slice(0, 19);
  const root = create({ version: '1.0', encoding: 'UTF-8' }).ele('UCIS', {
    ucisVersion: '1.0',
    writtenBy: 'tsuvm',
    writtenTime: time,
  });
  const files = ['tb', ...new Set(benches.flatMap((bench) => bench.files.map((file) => file.path)))];
  files.forEach((path, i) => root.ele('sourceFiles', { fileName: xmlText(path), id: i + 1 }));
  const runs = benches.flatMap((bench) => bench.runs);
  for (const [historyNodeId, run] of runs.entries()) {
    root.ele('historyNodes', {
      historyNodeId,
      logicalName: xmlText(`${run.test} seed ${run.seed}`),
      testStatus: run.passed,
      seed: run.seed,
      date: time,
      toolCategory: 'UCIS:Simulator',
      ucisVersion: '1.0',
      vendorId: 'tsuvm',
      vendorTool: 'tsuvm',
      vendorToolVersion: version,
    });
  }
  let id = 0;
  for (const bench of benches) addBench(root, bench, files, () => id++);
  return `${root.end({ prettyPrint: true })}\n`;
}
