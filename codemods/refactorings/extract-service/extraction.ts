import type { Container } from '../../../wiring/containers/description';
import type { InjectionPoint } from '../../../wiring/model/classes';
import type { Consumption } from './consumers';
import type { Declarations } from './declarations';
import type { Division } from './division';
import type { ServiceForm } from './form';
import type { Listing } from './lists';

/** An extraction that can be made. */
export interface Extraction extends Division {
  container: Container;
  /** The dependencies of the new service. */
  needs: InjectionPoint[];
  /** Those of them that the class no longer has. */
  loses: InjectionPoint[];
  /** These take the new service in place of the class. */
  switched: Consumption[];
  /** How the class gets the new service. */
  form: ServiceForm;
  /** The new service is still in a cycle with the class. */
  isInCycle: boolean;
  declarations: Declarations;
  listings: Listing[];
}
