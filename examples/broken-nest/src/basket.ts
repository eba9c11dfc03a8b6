import { Injectable } from '@nestjs/common';
import { Prices } from './prices';

@Injectable()
export class Basket {
  constructor(private readonly prices: Prices) {}

  total(items: string[]): number {
    return items.reduce((sum, item) => sum + this.prices.of(item), 0);
  }
}
