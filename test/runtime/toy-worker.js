import { parentPort } from "node:worker_threads";
import { nodeEndpoint } from "../../src/runtime/node-threads";
import { serveTasks } from "../../src/runtime/task-server";
import { TOY_TASK } from "./toy-tasks";

serveTasks([TOY_TASK], nodeEndpoint(parentPort));
