// Verilator's elaborated tree, in one form for the XML of older releases and the JSON of newer ones.
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { runTool } from './tools';

export interface SourceSpan {
  file: string;
  line: number;
  column: number;
}

export interface TreeNode {
  /** Verilator's class of node in lower case, such as `var`, `cell` or `basicdtype`. */
  kind: string;
  name: string;
  /** As that release names them. */
  attributes: Readonly<Record<string, string | undefined>>;
  children: TreeNode[];
  /** Where it stands, as `spanOf` reads it. */
  location: string;
}

export interface SyntaxTree {
  format: 'xml' | 'json';
  root: TreeNode;
  spanOf(node: TreeNode): SourceSpan;
}

/** Elaborates a design, with `scratch` for Verilator's files. Gives Verilator's messages if it cannot. */
export async function elaborate(
  verilator: string,
  args: readonly string[],
  cwd: string,
  scratch: string,
): Promise<SyntaxTree | { errors: string }> {
  const folder = join(scratch, 'tree');
  // Variables that nothing reads would otherwise be left out.
  const common = ['--prefix', 'Vtop', '--Mdir', folder, '--public-flat-rw', '-Wno-fatal', ...args];
  const read = (name: string): string => readFileSync(join(folder, name), 'utf8');
  try {
    const json = await runTool(verilator, ['--json-only', ...common], cwd);
    if (json.ok) return treeOfJson(read('Vtop.tree.json'), read('Vtop.tree.meta.json'));
    if (!/Invalid option: --json-only/i.test(json.output)) return { errors: json.output };
    const xml = await runTool(verilator, ['--xml-only', ...common], cwd);
    return xml.ok ? await treeOfXml(read('Vtop.xml')) : { errors: xml.output };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function treeOf(format: SyntaxTree['format'], root: TreeNode, files: Record<string, string>): SyntaxTree {
  return {
    format,
    root,
    spanOf({ location }) {
      const [file, ...numbers] = location.split(/[,:]/);
      const [line, column] = numbers.map(Number);
      return { file: files[file], line, column };
    },
  };
}

type JsonNode = Record<string, unknown>;

function treeOfJson(text: string, meta: string): SyntaxTree {
  const convert = (node: JsonNode): TreeNode => {
    const attributes: Record<string, string> = {};
    const children: TreeNode[] = [];
    for (const [key, value] of Object.entries(node)) {
      if (Array.isArray(value)) for (const child of value as JsonNode[]) children.push(convert(child));
      else attributes[key] = String(value);
    }
    const { type, name = '', loc = '' } = attributes;
    return { kind: type.toLowerCase(), name, attributes, children, location: loc };
  };
  const { files } = JSON.parse(validJson(meta)) as { files: Record<string, { filename: string }> };
  const names = Object.entries(files).map(
    ([id, { filename }]) => [id, Buffer.from(filename, 'latin1').toString()] as const,
  );
  return treeOf('json', convert(JSON.parse(validJson(text)) as JsonNode), Object.fromEntries(names));
}

/** Verilator writes each byte that is not printable ASCII as C does. */
function validJson(text: string): string {
  return text.replace(/\\([0-7]{3}|[^])/g, (escape, code: string) => {
    if (code.length === 3) return `\\u${parseInt(code, 8).toString(16).padStart(4, '0')}`;
    return '"\\/bfnrtu'.includes(code) ? escape : code;
  });
}

type XmlNode = Record<string, XmlNode[]> & { ':@'?: Record<string, string> };

async function treeOfXml(text: string): Promise<SyntaxTree> {
  const { XMLParser } = await import('fast-xml-parser');
  const parser = new XMLParser({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    ignoreDeclaration: true,
    processEntities: false,
    jPath: false,
    maxNestedTags: Infinity,
  });
  const convert = (node: XmlNode): TreeNode => {
    const [tag] = Object.keys(node);
    const attributes = node[':@'] ?? {};
    const { name = '', loc = '' } = attributes;
    const children = Array.isArray(node[tag]) ? node[tag].map(convert) : [];
    return {
      kind: tag === 'instance' ? 'cell' : tag,
      name: unescapeXml(name),
      attributes,
      children,
      location: loc,
    };
  };
  const sections = convert((parser.parse(text) as XmlNode[])[0]).children;
  const section = (kind: string): TreeNode => sections.find((node) => node.kind === kind) as TreeNode;
  const files = section('files').children.map(({ attributes: { id = '', filename = '' } }) => [
    id,
    unescapeXml(filename),
  ]);
  return treeOf('xml', section('netlist'), Object.fromEntries(files) as Record<string, string>);
}

const ENTITIES: Record<string, string> = { apos: "'", quot: '"', lt: '<', gt: '>', amp: '&' };

function unescapeXml(text: string): string {
  return text.replace(/&(apos|quot|lt|gt|amp);/g, (_, name: string) => ENTITIES[name]);
}
