import { type CommonMove, type LatentForm, locateNames, scoreCount } from "../../copulas/latent-form";
import { openWorkspace } from "../../kernels/load";
import { drawsPerPath } from "./path-draws";

/**
 * From a block's draws, each name's latent variables on some of its paths: at least those on which a name's sign × its
 * latent variable is above its limit. They are good until the kernels next run.
 */
export type RiskyPaths = (draws: Float64Array, signs: Float64Array, limits: Float64Array) => Float64Array[];

/** As the kernel numbers them. */
const MOVES: readonly CommonMove["kind"][] = ["stretch", "add", "subtract"];

/** Any form, a path at a time. It keeps them all. */
function everyPath(form: LatentForm): RiskyPaths {
  const [names, width] = [form.scales.length, drawsPerPath(form)];
  const [scores, centres, scales] = [scoreCount(form), names, names].map((size) => new Float64Array(size));
  return (draws) => {
    const paths = draws.length / width;
    const latents = new Float64Array(names * paths);
    const noises = scores.length * paths;
    for (let path = 0; path < paths; path++) {
      for (let k = 0; k < scores.length; k++) scores[k] = draws[k * paths + path];
      locateNames(form, scores, centres, scales);
      for (let name = 0, at = path; name < names; name++, at += paths)
        latents[at] = width > scores.length ? centres[name] + scales[name] * draws[noises + at] : centres[name];
    }
    return Array.from(centres, (_, name) => latents.subarray(name * paths, (name + 1) * paths));
  };
}

export function riskyPathsOf(form: LatentForm): RiskyPaths {
  const { ownScores, loadings, scales, commonMove } = form;
  if (form.adjust && !commonMove) return everyPath(form);
  const [names, columns, width] = [scales.length, loadings.length, drawsPerPath(form)];
  const terms = new Float64Array(names * (columns + 1));
  [...loadings, scales].forEach((column, k) =>
    column.forEach((term, name) => (terms[name * (columns + 1) + k] = term)),
  );
  return (draws, signs, limits) => {
    const paths = draws.length / width;
    const workspace = openWorkspace();
    const amounts = workspace.reserve(paths);
    commonMove?.write(draws, workspace.view(amounts, paths));
    const out = workspace.reserve(names * (paths + 1));
    const kept = workspace.kernels.keepRiskyPaths(
      workspace.store(draws.subarray(ownScores * paths)),
      paths,
      columns,
      width > scoreCount(form),
      workspace.store(terms),
      names,
      amounts,
      commonMove ? MOVES.indexOf(commonMove.kind) : -1,
      workspace.store(signs),
      workspace.store(limits),
      out,
    );
    return Array.from(scales, (_, name) => workspace.view(out + 8 * name * (paths + 1), kept));
  };
}
