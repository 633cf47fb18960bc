/** Users' browsers hold these names, and keys of this form. */
const [DATABASE, STORE] = ["copula-desk", "workbooks"];

/** Each save has a key of its own, so no record is ever written over. */
export type Key = [workbook: string, savedAt: number, nonce: string];

export interface WorkbookStore {
  keys(): Promise<Key[]>;
  get(key: Key): Promise<unknown>;
  /** Adds a record and removes the one that it follows, both or neither. Resolves to whether that one was gone already. */
  replace(earlier: Key | undefined, key: Key, record: unknown): Promise<boolean>;
  remove(key: Key): Promise<void>;
}

const isKey = (key: unknown): key is Key =>
  Array.isArray(key) && typeof key[0] === "string" && typeof key[1] === "number";

/** The browser's IndexedDB. Every method rejects where that is refused, and a write where it is full. */
export function browserShelf(): WorkbookStore {
  let connection: Promise<IDBDatabase> | undefined;

  const connect = (): Promise<IDBDatabase> =>
    new Promise((resolve, reject) => {
      // Without a version, so that a database which a later release has extended still opens.
      const request = indexedDB.open(DATABASE);
      request.onupgradeneeded = () => request.result.createObjectStore(STORE);
      request.onerror = () => reject(request.error);
      request.onsuccess = () => {
        const database = request.result;
        database.onversionchange = database.onclose = () => {
          database.close();
          connection = undefined;
        };
        resolve(database);
      };
    });

  async function transact<Result>(
    mode: IDBTransactionMode,
    ask: (store: IDBObjectStore) => IDBRequest<Result>,
  ): Promise<Result> {
    const database = await (connection ??= connect()).catch((error: unknown) => {
      connection = undefined;
      throw error;
    });
    return new Promise((resolve, reject) => {
      const transaction = database.transaction(STORE, mode, { durability: "strict" });
      const request = ask(transaction.objectStore(STORE));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(transaction.error);
      // It then completes even if the page goes.
      transaction.commit();
    });
  }

  return {
    keys: async () => ((await transact("readonly", (store) => store.getAllKeys())) as unknown[]).filter(isKey),
    get: (key) => transact("readonly", (store) => store.get(key)),
    remove: (key) => transact("readwrite", (store) => store.delete(key)),
    async replace(earlier, key, record) {
      const found = await transact("readwrite", (store) => {
        store.add(record, key);
        const count = store.count(earlier ?? key);
        if (earlier) store.delete(earlier);
        return count;
      });
      return found === 0;
    },
  };
}
