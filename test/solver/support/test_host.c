/*
 * test_host.c
 *	  Each block comes from malloc on its own, so that ASan sees every overrun.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "test_host.h"

struct TestBlock
{
	TestBlock *next;
	TestBlock *previous;
	size_t size;
	double memory[];
};

void *
test_calloc(size_t count, size_t size)
{
	void *memory = calloc(count > 0 ? count : 1, size);

	if (memory == NULL)
		abort();
	return memory;
}

static void *
allocate(void *context, size_t size)
{
	TestHost *self = context;
	TestBlock *block;

	if (size == 0)
	{
		puts("# the host was asked for zero bytes");
		abort();
	}
	if (++self->allocations == self->failing_allocation)
		longjmp(self->escape, 1);

	block = test_calloc(1, sizeof(TestBlock) + size);
	memset(block->memory, self->fill, size);
	block->size = size;
	block->next = self->blocks;
	if (self->blocks != NULL)
		self->blocks->previous = block;
	self->blocks = block;
	self->live_bytes += size;
	if (self->live_bytes > self->peak_bytes)
		self->peak_bytes = self->live_bytes;
	return block->memory;
}

static void
release(void *context, void *memory)
{
	TestHost *self = context;
	TestBlock *block = (TestBlock *) ((char *) memory - offsetof(TestBlock, memory));

	if (block->next != NULL)
		block->next->previous = block->previous;
	if (block->previous != NULL)
		block->previous->next = block->next;
	else
		self->blocks = block->next;
	self->live_bytes -= block->size;
	free(block);
}

static void
check_cancel(void *context)
{
	TestHost *self = context;

	self->now += self->seconds_per_event;
	if (++self->cancel_checks == self->cancelling_check)
		longjmp(self->escape, 1);
}

static double
read_clock(void *context)
{
	TestHost *self = context;

	self->clock_readings++;
	self->now += self->seconds_per_event;
	return self->now;
}

void
test_host_open(TestHost *test_host)
{
	*test_host = (TestHost){.fill = 0xA5, .seconds_per_event = 0.001};
	test_host->host = (Host){.allocate = allocate,
							 .release = release,
							 .check_cancel = check_cancel,
							 .clock = read_clock,
							 .context = test_host};
}

void
test_host_close(TestHost *test_host)
{
	while (test_host->blocks != NULL)
	{
		TestBlock *block = test_host->blocks;

		test_host->blocks = block->next;
		free(block);
	}
	test_host->live_bytes = 0;
}
