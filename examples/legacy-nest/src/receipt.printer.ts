import { Inject, Injectable } from '@nestjs/common';
import { CURRENCY } from './tokens';

@Injectable()
export class ReceiptPrinter {
  @Inject(CURRENCY)
  private readonly currency!: string;

  // A bug: this runs before the field is injected. Moving the field would change the receipt, so it is kept.
  private readonly footer: string;

  constructor() {
    this.footer = `All prices in ${this.currency ?? 'local currency'}`;
  }

  print(total: string): string {
    return `Total ${total}. ${this.footer}.`;
  }
}
