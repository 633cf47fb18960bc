import { findFunction } from "../functions/desk";
import { messageOf } from "../taskpane/call-log";
import { TRANCHES } from "../taskpane/examples/tranches";
import { createSiteDesk } from "../taskpane/site-desk";
import { customsOf } from "./entry/customs";
import type { Session } from "./session";
import { blankSheet, workbookOf } from "./sheet/blank";
import { type WorkbookDraft, Library, type Listed, newDraft } from "./storage/library";
import type { Unreadable } from "./storage/record";
import { browserShelf } from "./storage/shelf";

/** Univer calculates a marked cell after a lull, which `CellCalls` makes within this time. */
const DELIVERY_MS = 100;
/** A tab takes up another's changes once they pause for this long. */
const FOLLOW_MS = 500;

export interface Note {
  readonly intent: "info" | "error";
  readonly text: string;
}

/** A file that waits for its reader to accept what will be left out. */
export interface LossQuestion {
  readonly fileName: string;
  readonly losses: readonly string[];
  answer(isAccepted: boolean): void;
}

export const FAULTS = {
  newer: "was saved by a newer version of Copula Desk",
  damaged: "is damaged",
};

const loadFiles = (): Promise<typeof import("./files")> => import("./files");
/** With it comes Univer, which the browser compiles while the rest of the page is drawn. */
const loadSession = (): Promise<typeof import("./session")> =>
  import("./session").catch((cause: unknown) => {
    throw new Error("the spreadsheet could not be loaded. Reload the page to try again.", { cause });
  });

const blankDraft = (name: string): WorkbookDraft => newDraft({ name, losses: [], data: workbookOf(blankSheet()) });

/** For a reload, which keeps each tab's own history. */
const remember = ({ id }: WorkbookDraft): void =>
  history.replaceState({ workbook: id }, "", location.pathname + location.search);

/** Which workbook is on the screen, and all that can be done to it as a whole. The views only draw this. */
export class Playground {
  session?: Session;
  note?: Note;
  question?: LossQuestion;
  /** What is under way, such as "Opening book.xlsx". */
  activity?: string;
  /** Grows with every change of the above. */
  revision = 0;

  readonly library = new Library(browserShelf(), {
    changed: () => this.update(),
    saved: (draft) => this.announce(draft),
    parted: ({ name }, former) =>
      this.tell(`"${former}" was also changed in another tab. Both are kept: this tab goes on as "${name}".`),
  });

  private readonly desk = createSiteDesk(findFunction, { usualMs: DELIVERY_MS });
  private readonly tabs = new BroadcastChannel("copula-desk-workbooks");
  private readonly listeners = new Set<() => void>();
  private queue = Promise.resolve();

  /** Opens what this tab had open before a reload, or else the latest workbook, or else the example. */
  constructor(private readonly container: HTMLElement) {
    void this.perform("Opening", async () => {
      // The way past a workbook that is too heavy to open.
      if (location.hash === "#new") return this.showBlank();
      const lastOpen = (history.state as { workbook?: string } | null)?.workbook;
      const [latest] = await Promise.all([this.library.latest(lastOpen).catch(() => undefined), loadSession()]);
      if (!latest || !(await this.showKept(latest))) await this.showExample();
    });
    addEventListener("beforeunload", (event) => {
      if (this.library.hasUnsaved() || this.session?.isTyping()) event.preventDefault();
    });
    let timer: ReturnType<typeof setTimeout> | undefined;
    const followSoon = (): void => {
      clearTimeout(timer);
      timer = setTimeout(() => this.follow(), FOLLOW_MS);
    };
    this.tabs.addEventListener("message", followSoon);
    document.addEventListener("visibilitychange", () => this.follow());
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  tell(text: string | undefined, intent: Note["intent"] = "info"): void {
    this.note = text === undefined ? undefined : { intent, text };
    this.update();
  }

  rename(name: string): void {
    const draft = this.session?.draft;
    if (!draft || !name.trim() || name.trim() === draft.name) return;
    draft.name = name.trim();
    void this.library.save(draft);
  }

  create(): Promise<void> {
    return this.perform("Opening", () => this.showBlank());
  }

  reopen({ key, draft }: Listed): Promise<void> {
    return this.perform("Opening", async () => {
      const found = draft ?? (await this.library.open(key!));
      if (found) await this.showKept(found);
      else this.tell("That workbook has been deleted in another tab.", "error");
    });
  }

  open(file: File): Promise<void> {
    return this.perform(`Opening ${file.name}`, async () => {
      const opened = await (await loadFiles()).readFile(file, customsOf(navigator.language));
      if (opened.losses.length > 0 && !(await this.ask(file.name, opened.losses))) return;
      await this.showNew(newDraft({ ...opened, name: await this.library.freeName(opened.name) }));
      if (opened.doubts.length > 0) this.tell(`${file.name}: ${opened.doubts.join(" ")}`);
    });
  }

  download(): Promise<void> {
    return this.perform("Downloading", async () => {
      const { draft, spreadsheet, liveCalls } = this.session!;
      const isPartial = draft.losses.length > 0;
      // Under its own name it could be saved over the original, which has more.
      const fileName = `${draft.name}${isPartial ? " (playground)" : ""}.xlsx`;
      await (await loadFiles()).download(spreadsheet, fileName);
      const notes = [
        isPartial && `${fileName} lacks these parts of the file that you opened: ${draft.losses.join("; ")}.`,
        liveCalls.isBusy() && "Some cells were still being calculated, and have no value in the file.",
      ].filter(Boolean);
      if (notes.length > 0) this.tell(notes.join(" "));
    });
  }

  private update(): void {
    this.revision++;
    this.listeners.forEach((listener) => listener());
  }

  /** One thing at a time, and its failure said. */
  private perform(activity: string, work: () => Promise<void>): Promise<void> {
    return (this.queue = this.queue.then(async () => {
      this.activity = activity;
      this.tell(undefined);
      await this.session?.spreadsheet.book.endEditingAsync(true);
      await work().catch((error: unknown) => this.tell(`${activity}: ${messageOf(error)}`, "error"));
      this.activity = undefined;
      this.update();
    }));
  }

  private async ask(fileName: string, losses: readonly string[]): Promise<boolean> {
    const isAccepted = await new Promise<boolean>((answer) => {
      this.question = { fileName, losses, answer };
      this.update();
    });
    this.question = undefined;
    this.update();
    return isAccepted;
  }

  private async show(draft: WorkbookDraft): Promise<void> {
    const { openSession } = await loadSession();
    const previous = this.session;
    this.session = undefined;
    this.update();
    // The views let go of the workbook first.
    await Promise.resolve();
    previous?.close();
    const container = Object.assign(document.createElement("div"), { style: "height: 100%" });
    this.container.replaceChildren(container);
    const edited = (): void => void this.library.save(draft);
    try {
      this.session = await openSession(draft, {
        desk: this.desk,
        container,
        edited,
        tell: (note) => this.tell(note),
      });
    } catch (error) {
      if (previous) await this.show(previous.draft);
      throw error;
    }
    remember(draft);
    // For the browser's console, and for scripts that drive the page.
    Object.assign(window, { univerAPI: this.session.spreadsheet.api, copulaDesk: this.session.host });
    this.update();
  }

  private async showNew(draft: WorkbookDraft): Promise<void> {
    await this.show(draft);
    await this.library.save(draft);
  }

  /** It is not saved until it is changed. */
  private async showExample(): Promise<void> {
    const { exampleWorkbook } = await loadSession();
    await this.show(newDraft({ name: "Example", losses: [], ...(await exampleWorkbook(TRANCHES, this.desk)) }));
  }

  private async showBlank(): Promise<void> {
    await this.showNew(blankDraft(await this.library.freeName("Workbook")));
  }

  /** Resolves to whether it could be shown. One that cannot is left as it is. */
  private async showKept(found: WorkbookDraft | Unreadable): Promise<boolean> {
    // A failure to load the code must not pass for a damaged workbook.
    await loadSession();
    const fault = "fault" in found ? found.fault : await this.show(found).catch(() => "damaged" as const);
    if (fault) this.tell(`"${found.name}" ${FAULTS[fault]}, and cannot be opened here. It is kept as it is.`, "error");
    return !fault;
  }

  private announce(draft: WorkbookDraft): void {
    if (draft === this.session?.draft) remember(draft);
    this.tabs.postMessage(draft.id);
  }

  /** Takes up what another tab has saved of this workbook, so that editing it here makes no copy. */
  private follow(): void {
    this.queue = this.queue
      .then(async () => {
        const { session } = this;
        const next = session && !document.hidden && (await this.library.successor(session.draft));
        if (next && !session.isTyping()) await this.show(next);
      })
      // The tab then stays as it is, and its next edit makes a copy.
      .catch(() => {});
  }
}
