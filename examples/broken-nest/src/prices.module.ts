import { Module } from '@nestjs/common';
import { Prices } from './prices';

@Module({ providers: [Prices] })
export class PricesModule {}
