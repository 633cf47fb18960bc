// The entry of a worker thread in Node.
import { parentPort } from "node:worker_threads";
import { nodeEndpoint } from "./node-threads";
import { serveTasks } from "./task-server";
import { TASKS } from "./tasks";

serveTasks(TASKS, nodeEndpoint(parentPort!));
