import { addressOf, areaAt, mapArea, overlap } from "./address.js";
import { FUNCTIONS, OPERATORS } from "./built-ins.js";
import { areaOfReference } from "./formula.js";
import { NotModelled } from "./refusals.js";

const BUSY = { error: "#BUSY!" };
const isBusy = (value) => value?.error === BUSY.error;
const failed = (error) => [[{ error }]];

/**
 * Keeps formulas up to date, as Excel does. An edit calls a function again even if its arguments come out the same.
 * A call shows `#BUSY!`, without its spill, until its result comes, and no call starts on a busy argument.
 */
export class Calculation {
  #book;
  #functions;
  #cells = new Set();
  #dirty = new Set();
  #underWay = new Set();

  constructor(book, functions) {
    this.#book = book;
    this.#functions = functions;
  }

  get isBusy() {
    return [...this.#cells].some(({ calls }) => [...calls.values()].some(({ result }) => !result));
  }

  add(cell) {
    Object.assign(cell, { precedents: [], calls: new Map() });
    this.#cells.add(cell);
    this.#dirty.add(cell);
  }

  remove(cell) {
    if (!this.#cells.delete(cell)) return;
    this.#dirty.delete(cell);
    for (const call of cell.calls.values()) this.#functions.cancel(call);
    this.#unspill(cell);
    if (cell.extent) this.touch(cell.extent);
  }

  /** The values in `area` have changed. */
  touch(area) {
    for (const cell of this.#cells) {
      if (cell.precedents.some((precedent) => overlap(precedent, area))) this.soil(cell);
    }
  }

  /** Something was put in `area` or taken out, which may block a spill or free one. */
  touchSpills(area) {
    for (const cell of this.#cells) if (cell.extent && overlap(cell.extent, area)) this.#resume(cell);
  }

  /** The cell's calls are to be made again. A stream goes on unless its arguments change. */
  soil(cell) {
    for (const call of cell.calls.values()) call.isStale = !call.isStreaming;
    this.#resume(cell);
  }

  soilAll(isAffected = () => true) {
    for (const cell of this.#cells) if (isAffected(cell)) this.soil(cell);
  }

  run() {
    for (const cell of this.#dirty) this.#calculate(cell);
  }

  #resume(cell) {
    if (this.#dirty.has(cell)) return;
    this.#dirty.add(cell);
    this.touch(cell.extent ?? areaAt(cell));
  }

  #unspill(cell) {
    if (!cell.spill) return;
    mapArea(cell.spill, (place) => place.sheet.spilt.delete(place.sheet.key(place)));
    cell.spill = undefined;
  }

  #calculate(cell) {
    if (this.#underWay.has(cell)) throw new NotModelled(`the circular reference in ${addressOf(areaAt(cell))}`);
    this.#underWay.add(cell);
    cell.precedents = [];
    const rows = this.#evaluate(cell.formula.tree, cell).map((row) => row.map((value) => value ?? 0));
    this.#underWay.delete(cell);
    this.#dirty.delete(cell);

    const { sheet, extent: before = areaAt(cell) } = cell;
    const extent = (cell.extent = areaAt(cell, rows.length, rows[0].length));
    const isTaken = (place, down, across) => down + across > 0 && sheet.valueAt(place) !== null;
    this.#unspill(cell);
    const isBlocked = mapArea(extent, isTaken).some((row) => row.includes(true));
    cell.value = isBlocked ? { error: "#SPILL!" } : rows[0][0];
    if (isBlocked || extent.rows * extent.columns === 1) return;
    cell.spill = extent;
    mapArea(extent, (place, down, across) => sheet.spilt.set(sheet.key(place), rows[down][across]));
    if (extent.rows > before.rows || extent.columns > before.columns) this.touch(extent);
  }

  /** The area that a node refers to, brought up to date. Undefined if there is none. */
  #areaOf(node, cell) {
    const reference = node.reference ?? this.#book.findName(node.name ?? "")?.formula.tree.reference;
    const area = reference && areaOfReference(reference, cell.sheet);
    if (!area) return undefined;
    cell.precedents.push(area);
    for (const other of this.#dirty) {
      const place = other === cell ? areaAt(cell) : (other.extent ?? areaAt(other));
      if (overlap(place, area)) this.#calculate(other);
    }
    const anchor = area.sheet.cellAt(area);
    return reference.spill ? anchor?.formula && (anchor.spill ?? area) : area;
  }

  #evaluate(node, cell) {
    const each = (nodes) => nodes.map((one) => this.#evaluate(one, cell));
    if (node.omitted) return [[null]];
    if ("constant" in node) return [[node.constant]];
    if (node.rows) return node.rows.map((row) => each(row).flat(2));
    if (node.operator) return OPERATORS[node.operator](...each(node.args));
    if (node.call in FUNCTIONS) return FUNCTIONS[node.call].apply(this.#book, each(node.args));
    if (node.call) return this.#call(node, cell);
    const named = node.name && this.#book.findName(node.name);
    if (node.name && !named) return failed("#NAME?");
    if (named && !named.formula.tree.reference) return this.#evaluate(named.formula.tree, cell);
    const area = this.#areaOf(node, cell);
    return area ? area.sheet.values(area) : failed("#REF!");
  }

  #call(node, cell) {
    if (!node.call.includes(".")) throw new NotModelled(`Excel's function ${node.call}`);
    if (!this.#functions.has(node.call)) return failed("#NAME?");
    const args = node.args.map((arg) => (arg.omitted ? null : this.#evaluate(arg, cell)));
    const key = JSON.stringify(args);
    let call = cell.calls.get(node);
    if (call?.key === key && !call.isStale) return call.result ?? [[BUSY]];

    if (call) this.#functions.cancel(call);
    cell.calls.delete(node);
    if (args.some((rows) => rows?.some((row) => row.some(isBusy)))) return [[BUSY]];
    const areas = node.args.map((arg) => this.#areaOf(arg, cell));
    call = this.#functions.invoke(node.call, args, { cell: areaAt(cell), areas }, () => this.#resume(cell));
    cell.calls.set(node, Object.assign(call, { key }));
    return [[BUSY]];
  }
}
