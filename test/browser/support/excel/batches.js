import { NotModelled } from "./refusals.js";

const ACTIONS = { instantiate: 1, query: 2, method: 3, setProperty: 4, trace: 5 };
const PATHS = { global: 1, newObject: 2, method: 3, property: 4, indexer: 5, reference: 6 };

function member(object, name) {
  const key = name[0].toUpperCase() + name.slice(1);
  if (object?.[key] === undefined) throw new NotModelled(`the Excel API's ${key}`);
  return [key, object[key]];
}

/** Runs the library's batches on `workbook`, the root object, and on `services`, which are made by their type's name. */
export function batchRunner(workbook, services) {
  const references = [];
  const identityOf = (object) => ({
    Id: object.Id,
    _Id: object._Id,
    _ReferenceId: object.isKeptByReference ? String(references.push(object) - 1) : undefined,
  });

  /** `paths` are such as `name`, `items/name` and `worksheet/name`. */
  function load(object, paths) {
    if (object === null) return null;
    if (object.items) {
      const ofItems = paths.map((path) => path.replace(/^items\//, ""));
      return { _Items: object.items().map((item) => load(item, ofItems)) };
    }
    const loaded = { Id: object.Id, _Id: object._Id };
    for (const first of new Set(paths.map((path) => path.split("/")[0]))) {
      if (first === "isNullObject") continue;
      const [key, value] = member(object, first);
      const rest = paths.flatMap((path) => (path.startsWith(`${first}/`) ? path.slice(first.length + 1) : []));
      loaded[key] = rest.length > 0 ? load(value, rest) : value;
    }
    return loaded;
  }

  /** Gives the body of the reply, and the error that ended the batch, if one did. */
  return ({ Actions, ObjectPaths }) => {
    const objects = new Map();
    const argumentsOf = ({ ArgumentInfo: { Arguments = [], ReferencedObjectPathIds: ids = [] } = {} }) =>
      Arguments.map((argument, position) => (ids[position] > 0 ? objectAt(ids[position]) : argument));
    const invoke = (object, step, name = step.Name) => member(object, name)[1](...argumentsOf(step));

    function follow(path) {
      const { ObjectPathType: type, Name, ParentObjectPathId: parent } = path;
      if (type === PATHS.global) return workbook;
      if (type === PATHS.newObject) return member(services, Name.split(".").at(-1))[1];
      if (type === PATHS.method) return invoke(objectAt(parent), path);
      if (type === PATHS.property) return member(objectAt(parent), Name)[1];
      if (type === PATHS.indexer) return invoke(objectAt(parent), path, "GetItem");
      if (type === PATHS.reference) return references[Name];
      throw new NotModelled(`an object path of type ${type}`);
    }
    function objectAt(id) {
      if (!objects.has(id)) objects.set(id, follow(ObjectPaths[id]));
      return objects.get(id);
    }

    function perform(action) {
      const { ActionType: type, Name, QueryInfo } = action;
      if (type === ACTIONS.trace) return undefined;
      const object = objectAt(action.ObjectPathId);
      if (type === ACTIONS.instantiate) return object && identityOf(object);
      if (type === ACTIONS.method) return object && invoke(object, action);
      if (type === ACTIONS.query && QueryInfo.Select) return load(object, QueryInfo.Select);
      if (type !== ACTIONS.setProperty) throw new NotModelled(`the action ${JSON.stringify(action)}`);
      if (!Object.getOwnPropertyDescriptor(object, Name)?.set) throw new NotModelled(`setting ${Name}`);
      object[Name] = argumentsOf(action)[0];
    }

    const [Results, TraceIds] = [[], []];
    for (const [ActionIndex, action] of Actions.entries()) {
      try {
        if (action.ActionType === ACTIONS.trace) TraceIds.push(action.Id);
        Results.push({ ActionId: action.Id, Value: perform(action) ?? null });
      } catch (error) {
        const failure = { Code: error.code ?? "GeneralException", Message: error.message, ActionIndex };
        return { body: { Error: failure, ProcessedResults: { Results }, TraceIds }, error };
      }
    }
    return { body: { Results, TraceIds } };
  };
}
