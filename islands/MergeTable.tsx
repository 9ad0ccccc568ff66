import { type ComponentChildren, isValidElement, type JSX } from "preact";
import type { Style } from "./content/style.ts";

interface CellData {
  content?: ComponentChildren;
  colspan?: number;
  rowspan?: number;
  align?: "left" | "center" | "right";
  header?: boolean;
  className?: string;
  style?: Style;
}

type Row = (CellData | ComponentChildren)[];

interface Props {
  /** Every row. The first `headerRows` of them are the head. */
  data?: Row[];
  /** One head row, to go with `rows` in place of `data`. */
  columns?: Row;
  rows?: Row[];
  headerRows?: number;
  bordered?: boolean;
  striped?: boolean;
  hoverable?: boolean;
  compact?: boolean;
  className?: string;
  style?: Style;
}

/** Makes a cell inside a prop: `Cell({ children: "Total", colspan: 2 })`. */
export function Cell({ children, ...cell }: CellData & { children?: ComponentChildren }): CellData {
  return { content: children, ...cell };
}

/** A table whose cells can span rows and columns. It needs no hydration. */
export default function MergeTable(props: Props): JSX.Element {
  const { data, columns, rows = [], headerRows = 0, className = "", style } = props;
  const { bordered = true, hoverable = true, striped, compact } = props;
  const all = data ?? (columns ? [columns, ...rows] : rows);
  const headCount = !data && columns ? Math.max(headerRows, 1) : headerRows;
  const head = all.slice(0, headCount);
  const body = all.slice(headCount);
  // A cell cannot span from <thead> into <tbody>, so such a table keeps its rows together.
  const joined = head.some((row, index) =>
    row.some((cell) => index + (cellData(cell).rowspan ?? 1) > headCount)
  );
  return (
    <div class="table-scroll" tabindex={0}>
      <table
        class={`merge-table ${className}`}
        style={style}
        data-bordered={bordered || undefined}
        data-striped={striped || undefined}
        data-hoverable={hoverable || undefined}
        data-compact={compact || undefined}
      >
        {!joined && head.length > 0 && <thead>{tableRows(head, true)}</thead>}
        <tbody>
          {joined && tableRows(head, true)}
          {tableRows(body, false)}
        </tbody>
      </table>
    </div>
  );
}

function cellData(cell: Row[number]): CellData {
  const isValue = typeof cell !== "object" || !cell || isValidElement(cell) || Array.isArray(cell);
  return isValue ? { content: cell } : cell as CellData;
}

function tableRows(rows: Row[], inHead: boolean): JSX.Element[] {
  return rows.map((row, index) => (
    <tr key={index}>{row.map((cell) => tableCell(cellData(cell), inHead))}</tr>
  ));
}

function tableCell(cell: CellData, inHead: boolean): JSX.Element {
  const { content, colspan, rowspan, align: textAlign, header = inHead, className, style } = cell;
  const Tag = header ? "th" : "td";
  const aligned = typeof style === "string"
    ? `text-align:${textAlign};${style}`
    : { textAlign, ...style };
  return (
    <Tag colspan={colspan} rowspan={rowspan} class={className} style={textAlign ? aligned : style}>
      {typeof content === "boolean" ? String(content) : content}
    </Tag>
  );
}
