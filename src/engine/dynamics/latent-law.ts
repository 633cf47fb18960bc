import { student } from "../math/student";
import { NORMAL, type Symmetric } from "../math/symmetric";

/** Of a t copula's latent variables, or of a Gaussian one's where ν is infinite. */
export function latentLaw(nu: number): Symmetric {
  return nu === Infinity ? NORMAL : student(nu);
}
