import { Injectable } from '@nestjs/common';

@Injectable()
export class Prices {
  of(item: string): number {
    return item === 'tea' ? 3 : 5;
  }
}
