// The entry of a Web Worker.
import { serveTasks } from "./task-server";
import { TASKS } from "./tasks";

serveTasks(TASKS);
