import { Module } from '@nestjs/common';
import { CatalogService } from './catalog.service';
import { QuoteService } from './quote.service';
import { ReceiptPrinter } from './receipt.printer';
import { ShopController } from './shop.controller';
import { CURRENCY } from './tokens';

@Module({
  controllers: [ShopController],
  providers: [CatalogService, QuoteService, ReceiptPrinter, { provide: CURRENCY, useValue: 'EUR' }],
})
export class AppModule {}
