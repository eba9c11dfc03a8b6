import { Injectable, NotFoundException } from '@nestjs/common';

@Injectable()
export class CatalogService {
  private readonly prices = new Map([
    ['tea', 4],
    ['cake', 6],
  ]);

  priceOf(item: string): number {
    const price = this.prices.get(item);
    if (price === undefined) throw new NotFoundException(`No ${item} today`);
    return price;
  }
}
