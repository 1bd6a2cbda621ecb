#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
	int price, shipping;
	uint8_t quantity, discount;
	bool gift, has_discount, has_shipping, has_gift;
} Order;

static uint32_t state = 1;
static int random_below(int limit) {
	state = state * 1664525u + 1013904223u;
	return (int)(state >> 8) % limit;
}

static Order make_order(void) {
	Order order = {.quantity = random_below(20) + 1};
	order.price = random_below(5000);
	switch (random_below(4)) {
	case 0: break;
	case 1:
		order.has_discount = true;
		order.discount = random_below(51);
		break;
	case 2:
		order.has_shipping = true;
		order.shipping = random_below(900);
		break;
	default:
		order.has_discount = order.has_shipping = order.has_gift = order.gift = true;
		order.discount = 10;
		order.shipping = 250;
	}
	return order;
}

static int cost(const Order *order, int free_from) {
	int cents = order->quantity * order->price;
	if (order->has_discount) cents -= order->quantity * order->discount;
	if (cents < free_from) cents += order->has_shipping ? order->shipping : 499;
	return order->has_gift && order->gift ? cents + 150 : cents;
}

int main(int argc, char **argv) {
	if (argc < 2) return 2;
	int passes = atoi(argv[1]), count = 100000;
	Order *orders = malloc(count * sizeof *orders);
	for (int i = 0; i < count; i++) orders[i] = make_order();
	long long total = 0;
	for (int pass = 0; pass < passes; pass++)
		for (int i = 0; i < count; i++) total += cost(&orders[i], pass * 100);
	printf("%lld\n", total);
}
