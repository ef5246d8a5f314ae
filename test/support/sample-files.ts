import { strToU8, zipSync } from 'fflate';

export const textFile = (text: string | Buffer, name = 'table.csv') => ({ name, bytes: Buffer.from(text) });

export function zipFile(files: Record<string, string>, name = 'feed.zip') {
  const entries = Object.entries(files).map(([path, text]) => [path, strToU8(text)]);
  return { name, bytes: Buffer.from(zipSync(Object.fromEntries(entries))) };
}

export const workbook = (...given: Parameters<typeof workbookParts>) => zipFile(workbookParts(...given), 'table.xlsx');

/** A workbook as spreadsheets save it: texts shared, numbers in place, and empty cells and rows left out. */
export function workbookParts(sheets: Record<string, (string | number | null)[][]>, { dates1904 = false } = {}) {
  const texts: string[] = [];
  const cellXml = (value: string | number | null, address: string) => {
    if (value === null) return '';
    if (typeof value === 'number') return `<c r="${address}"><v>${value}</v></c>`;
    return `<c r="${address}" t="s"><v>${texts.push(value) - 1}</v></c>`;
  };
  const parts: Record<string, string> = {};
  let tabs = '';
  let links = '<Relationship Id="texts" Type="relationships/sharedStrings" Target="sharedStrings.xml"/>';
  for (const [index, [name, rows]] of Object.entries(sheets).entries()) {
    const rowsXml = rows.map((cells, row) => {
      const xml = cells.map((value, column) => cellXml(value, `${String.fromCharCode(65 + column)}${row + 1}`));
      return cells.length ? `<row r="${row + 1}">${xml.join('')}</row>` : '';
    });
    parts[`xl/worksheets/sheet${index}.xml`] = `<worksheet><sheetData>${rowsXml.join('')}</sheetData></worksheet>`;
    tabs += `<sheet name="${name}" r:id="sheet${index}"/>`;
    links += `<Relationship Id="sheet${index}" Type="relationships/worksheet" Target="worksheets/sheet${index}.xml"/>`;
  }
  const textsXml = texts.map((text) => `<si><t>${text.replaceAll('&', '&amp;')}</t><rPh><t>hint</t></rPh></si>`);
  parts['xl/sharedStrings.xml'] = `<sst>${textsXml.join('')}</sst>`;
  parts['xl/workbook.xml'] =
    `<workbook><workbookPr date1904="${Number(dates1904)}"/><sheets>${tabs}</sheets></workbook>`;
  parts['xl/_rels/workbook.xml.rels'] = `<Relationships>${links}</Relationships>`;
  return parts;
}
