import { Inject, Injectable } from '@nestjs/common';
import { CURRENCY } from './tokens';

@Injectable()
export abstract class Pricing {
  /** An ISO 4217 code. */
  @Inject(CURRENCY)
  protected currency!: string;

  protected format(amount: number): string {
    return `${amount.toFixed(2)} ${this.currency}`;
  }
}
