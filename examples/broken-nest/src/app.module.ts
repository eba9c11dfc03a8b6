import { Module } from '@nestjs/common';
import { Basket } from './basket';
import { PricesModule } from './prices.module';

@Module({ imports: [PricesModule], providers: [Basket] })
export class AppModule {}
