import { posix } from 'node:path';
import { SaxesParser } from 'saxes';
import { InputError } from '#libs/common/input-error';
import { type Content, openArchive } from './archive.js';
import { inMebibytes, type InputFile, LIMITS } from './input-file.js';
import { checkMemory } from './memory.js';
import type { Cell, Sheet, SheetRow } from './sheet.js';

type Attributes = Partial<Record<string, string>>;

interface Visitor {
  open?(element: string, attributes: Attributes): void;
  /** `text` is what the `t` and `v` elements have held since the last row, cell or shared text began. */
  close?(element: string, text: string): void;
}

/** A workbook's own elements are about ten deep. The parser remembers every one that is open. */
const MOST_DEPTH = 100;

/** The visible sheets of a workbook (ECMA-376, SpreadsheetML). A formula gives the value that was saved with it. */
export async function openWorkbook(file: InputFile): Promise<Sheet[]> {
  const parts = await openArchive(file);
  const part = (path: string) => {
    const found = parts.get(path);
    if (!found) throw new InputError(file.name, 'is a zip archive, but not an xlsx workbook; save it as xlsx or CSV');
    return found;
  };
  const links = await elementsOf(file, part('xl/_rels/workbook.xml.rels'), 'Relationship');
  const linked = (link: Attributes | undefined) => part(posix.resolve('/xl', link?.Target ?? '').slice(1));
  const [settings] = await elementsOf(file, part('xl/workbook.xml'), 'workbookPr');
  const tabs = await elementsOf(file, part('xl/workbook.xml'), 'sheet');
  const textsLink = links.find((link) => link.Type?.endsWith('/sharedStrings'));
  const texts = textsLink ? await sharedTexts(file, linked(textsLink)) : [];
  const visible = tabs.filter(({ state = 'visible' }) => state === 'visible');
  return visible.map((tab) => {
    const id = Object.entries(tab).find(([name]) => name.endsWith(':id'))?.[1];
    return {
      name: visible.length > 1 ? `${file.name}, sheet ${tab.name}` : file.name,
      tab: tab.name,
      dates1904: ['1', 'true'].includes(settings?.date1904 ?? ''),
      batches: () => batchesOf(file, linked(links.find((link) => link.Id === id)), texts),
    };
  });
}

async function elementsOf(file: InputFile, part: Content, wanted: string): Promise<Attributes[]> {
  const found: Attributes[] = [];
  await visitAll(file, part, {
    open(element, attributes) {
      if (element === wanted && found.push(attributes) > LIMITS.sheets)
        throw new InputError(file.name, `has more than ${LIMITS.sheets} sheets`);
    },
  });
  return found;
}

async function sharedTexts(file: InputFile, part: Content): Promise<string[]> {
  const texts: string[] = [];
  await visitAll(file, part, { close: (element, text) => element === 'si' && texts.push(unescape(text)) });
  return texts;
}

async function* batchesOf(file: InputFile, part: Content, texts: readonly string[]): AsyncGenerator<SheetRow[]> {
  const batch: SheetRow[] = [];
  let cells: Cell[] = [];
  let row = 0;
  let column = 0;
  let type: string | undefined;
  const visitor: Visitor = {
    open(element, { r: address, t }) {
      if (element === 'row') [row, column, cells] = [Math.max(Number(address) || 0, row + 1), -1, []];
      if (row > LIMITS.sheetRows) throw new InputError(file.name, `has more than ${LIMITS.sheetRows} rows in a sheet`);
      if (element === 'c') [column, type] = [address ? columnOf(address) : column + 1, t];
    },
    close(element, text) {
      if (element === 'row') batch.push({ row, cells });
      if (element !== 'c' || text === '' || column >= LIMITS.columns) return;
      if (type === 's') cells[column] = texts[Number(text)] ?? '';
      else cells[column] = type === undefined || type === 'n' ? Number(text) : unescape(text);
    },
  };
  for await (const _ of visit(file, part, visitor)) yield batch.splice(0);
}

function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address[at] >= 'A'; at++) column = column * 26 + address.charCodeAt(at) - 64;
  return column - 1;
}

/** Characters that XML forbids are written as `_x000D_`. */
function unescape(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
}

async function visitAll(file: InputFile, part: Content, visitor: Visitor): Promise<void> {
  if (part.size > LIMITS.workbookTextBytes) {
    throw new InputError(file.name, `holds more than ${inMebibytes(LIMITS.workbookTextBytes)} of text; save it as CSV`);
  }
  for await (const _ of visit(file, part, visitor));
}

/** Streams a part past the visitor, pausing after each chunk. Entities are never expanded. */
async function* visit(file: InputFile, part: Content, visitor: Visitor): AsyncGenerator<void> {
  const parser = new SaxesParser();
  const decoder = new TextDecoder();
  const local = (name: string) => name.slice(name.indexOf(':') + 1);
  let text = '';
  let inValue = false;
  let inPhoneticGuide = false;
  let bytesSinceElement = 0;
  let depth = 0;
  const collect = (piece: string) => (text += inValue && !inPhoneticGuide ? piece : '');
  parser.on('text', collect);
  parser.on('cdata', collect);
  parser.on('opentag', ({ name, attributes }) => {
    const element = local(name);
    if (++depth > MOST_DEPTH) parser.fail('elements are nested too deeply');
    if (element === 'c' || element === 'si') text = '';
    if (element === 'rPh') inPhoneticGuide = true;
    inValue = element === 't' || element === 'v';
    if (element === 'row' || element === 'si') bytesSinceElement = 0;
    visitor.open?.(element, attributes);
  });
  parser.on('closetag', ({ name }) => {
    const element = local(name);
    depth--;
    if (element === 'rPh') inPhoneticGuide = false;
    inValue = false;
    visitor.close?.(element, text);
  });
  parser.on('error', (error) => {
    throw new InputError(file.name, `is damaged (${part.name}:${error.message})`);
  });
  for await (const chunk of part.chunks()) {
    if (bytesSinceElement > LIMITS.workbookTextBytes) throw new InputError(file.name, 'has a row that is too long');
    checkMemory(file.name);
    bytesSinceElement += chunk.length;
    parser.write(decoder.decode(chunk, { stream: true }));
    yield;
  }
  parser.close();
}
