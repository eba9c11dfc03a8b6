import { Controller, Get, Inject, Param, ParseIntPipe } from '@nestjs/common';
import { QuoteService } from './quote.service';
import { ReceiptPrinter } from './receipt.printer';

@Controller()
export class ShopController {
  @Inject()
  private quotes!: QuoteService;

  @Inject()
  private printer!: ReceiptPrinter;

  @Get('quote/:item/:count')
  quote(@Param('item') item: string, @Param('count', ParseIntPipe) count: number): string {
    return this.quotes.quote(item, count);
  }

  @Get('receipt/:item')
  receipt(@Param('item') item: string): string {
    return this.printer.print(this.quotes.quote(item, 1));
  }
}
