import { Injectable } from '@nestjs/common';
import { CatalogService } from './catalog.service';
import { Pricing } from './pricing';

@Injectable()
export class QuoteService extends Pricing {
  constructor(private catalog: CatalogService) {
    super();
  }

  quote(item: string, count: number): string {
    return this.format(this.catalog.priceOf(item) * count);
  }
}
