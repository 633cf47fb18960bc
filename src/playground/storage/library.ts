import { freeName } from "../../taskpane/free-name";
import { type Kept, type Unreadable, readRecord, recordOf } from "./record";
import type { Key, WorkbookStore } from "./shelf";

/** A workbook in this tab. */
export interface WorkbookDraft {
  id: string;
  name: string;
  readonly losses: readonly string[];
  /** The record that it was read from or last saved as. */
  key?: Key;
  /** What it holds now. */
  read(): Pick<Kept, "data" | "selection">;
}

/** A line in the list of workbooks. One that could not be saved has a draft and no time. */
export interface Listed {
  readonly name: string;
  readonly key?: Key;
  readonly draft?: WorkbookDraft;
  readonly fault?: Unreadable["fault"];
}

export interface LibraryEvents {
  /** Saving has begun, ended or failed. */
  changed(): void;
  saved(draft: WorkbookDraft): void;
  /** Another tab had changed the workbook too, so this draft goes on as a copy. */
  parted(draft: WorkbookDraft, formerName: string): void;
}

/** `crypto.randomUUID` needs HTTPS. */
const randomId = (): string => crypto.getRandomValues(new Uint32Array(2)).join("-");

const isSame = (one: Key, other: Key | undefined): boolean => one.join() === other?.join();

export function newDraft({ name, losses, data, selection }: Kept): WorkbookDraft {
  return { id: randomId(), name, losses, read: () => ({ data, selection }) };
}

/**
 * The workbooks of this browser. A save adds a record and removes only the one that its draft was made from,
 * so nothing is lost that this tab has not read: not another tab's work, nor a newer or damaged record.
 */
export class Library {
  /** Why the last save failed. */
  problem?: "full" | "refused";
  /** Drafts with changes that are not stored yet, and how many. They stay here when another workbook is opened. */
  private readonly unsaved = new Map<WorkbookDraft, number>();
  private saving?: Promise<void>;

  constructor(
    private readonly shelf: WorkbookStore,
    private readonly events: LibraryEvents,
  ) {}

  hasUnsaved(draft?: WorkbookDraft): boolean {
    return draft ? this.unsaved.has(draft) : this.unsaved.size > 0;
  }

  /** Notes a change, and saves as soon as the command that made it has ended. Never rejects. */
  save(draft?: WorkbookDraft): Promise<void> {
    if (draft) this.unsaved.set(draft, (this.unsaved.get(draft) ?? 0) + 1);
    return (this.saving ??= Promise.resolve().then(() => this.saveAll()));
  }

  /** The latest record of the workbook `id`, or else of any. Undefined if there is none. */
  async latest(id?: string): Promise<WorkbookDraft | Unreadable | undefined> {
    const keys = await this.keys();
    const key = keys.find(([workbook]) => workbook === id) ?? keys[0];
    return key && this.open(key);
  }

  async open(key: Key): Promise<WorkbookDraft | Unreadable | undefined> {
    const stored = await this.shelf.get(key);
    // Another tab has saved or deleted it since the keys were read.
    if (stored === undefined)
      return (await this.keys()).some(([id]) => id === key[0]) ? this.latest(key[0]) : undefined;
    const kept = readRecord(stored);
    return "fault" in kept ? kept : { ...newDraft(kept), id: key[0], key };
  }

  /** What another tab has made of a draft that has no changes of its own. */
  async successor(draft: WorkbookDraft): Promise<WorkbookDraft | undefined> {
    const keys = (await this.keys()).filter(([id]) => id === draft.id);
    if (keys.length === 0 || keys.some((key) => isSame(key, draft.key))) return undefined;
    const next = await this.open(keys[0]);
    return next && "id" in next && !isSame(next.key!, draft.key) && !this.hasUnsaved(draft) ? next : undefined;
  }

  /** The latest first. */
  async list(): Promise<Listed[]> {
    await this.saving;
    const drafts = [...this.unsaved.keys()];
    const listed: Listed[] = drafts.map((draft) => ({ name: draft.name, draft })).reverse();
    for (const key of await this.keys()) {
      const stored = drafts.some((draft) => isSame(key, draft.key)) ? undefined : await this.shelf.get(key);
      if (stored === undefined) continue;
      const kept = readRecord(stored);
      listed.push({ name: kept.name, key, fault: "fault" in kept ? kept.fault : undefined });
    }
    return listed;
  }

  async remove({ key, draft }: Listed): Promise<void> {
    if (draft) this.unsaved.delete(draft);
    const stored = key ?? draft?.key;
    if (stored) await this.shelf.remove(stored);
    // There may be room now.
    await this.save();
  }

  async freeName(stem: string): Promise<string> {
    const taken = (await this.list()).map(({ name }) => name);
    return freeName((number) => (number ? `${stem} ${number}` : stem), taken);
  }

  /** The latest first. None where storage is refused. */
  private async keys(): Promise<Key[]> {
    try {
      return (await this.shelf.keys()).sort((one, other) => other[1] - one[1]);
    } catch {
      this.problem = "refused";
      return [];
    }
  }

  private async saveAll(): Promise<void> {
    this.events.changed();
    const failed = new Set<WorkbookDraft>();
    const next = (): WorkbookDraft | undefined => [...this.unsaved.keys()].findLast((draft) => !failed.has(draft));
    for (let draft = next(); draft; draft = next()) {
      try {
        await this.write(draft);
      } catch (error) {
        failed.add(draft);
        this.problem = (error as Error | null)?.name === "QuotaExceededError" ? "full" : "refused";
      }
    }
    if (failed.size === 0) this.problem = undefined;
    this.saving = undefined;
    this.events.changed();
  }

  private async write(draft: WorkbookDraft): Promise<void> {
    const changes = this.unsaved.get(draft);
    const key: Key = [draft.id, Date.now(), randomId()];
    const wasOvertaken = await this.shelf.replace(draft.key, key, recordOf({ ...draft, ...draft.read() }));
    draft.key = key;
    if (wasOvertaken && (await this.keys()).some((other) => other[0] === draft.id && !isSame(other, key))) {
      const formerName = draft.name;
      [draft.id, draft.name] = [randomId(), `${formerName} (copy)`];
      // It stays unsaved, and so is written again under its own name.
      return this.events.parted(draft, formerName);
    }
    if (this.unsaved.get(draft) === changes) this.unsaved.delete(draft);
    this.events.saved(draft);
  }
}
