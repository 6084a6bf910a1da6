/*
 * A libusb on which nothing is plugged in, so that no test can reach real hardware. Programs bind
 * every symbol at start-up, so all are here. They are weak: the virtual adapter replaces some.
 * libusb.h is left out because the unused ones do not have its prototypes.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/types.h>

#define FALLBACK(type, name, parameters)                                                           \
	__attribute__((weak, visibility("default"))) type libusb_##name parameters;                \
	type libusb_##name parameters

FALLBACK(int, init, (void **context))
{
	static int only_context;

	if (context)
		*context = &only_context;
	return 0;
}

FALLBACK(ssize_t, get_device_list, (void *context, void ***list))
{
	(void)context;
	*list = calloc(1, sizeof(**list));
	return *list ? 0 : -1;
}

FALLBACK(void, free_device_list, (void **list))
{
	free(list);
}

FALLBACK(const void *, get_version, (void))
{
	static const struct {
		uint16_t major, minor, micro, nano;
		const char *candidate, *description;
	} version = { 1, 0, 26, 0, "", "stand-in" };

	return &version;
}

#define IGNORED(name)                                                                              \
	FALLBACK(int, name, (void))                                                                \
	{                                                                                          \
		return 0;                                                                          \
	}

#define UNUSED(name)                                                                               \
	FALLBACK(void, name, (void))                                                               \
	{                                                                                          \
		fputs("the stand-in for libusb has no libusb_" #name "\n", stderr);                \
		abort();                                                                           \
	}

IGNORED(exit)
IGNORED(set_debug)
IGNORED(set_option)

UNUSED(alloc_streams)
UNUSED(alloc_transfer)
UNUSED(attach_kernel_driver)
UNUSED(bulk_transfer)
UNUSED(cancel_transfer)
UNUSED(claim_interface)
UNUSED(clear_halt)
UNUSED(close)
UNUSED(control_transfer)
UNUSED(detach_kernel_driver)
UNUSED(dev_mem_alloc)
UNUSED(dev_mem_free)
UNUSED(error_name)
UNUSED(event_handler_active)
UNUSED(event_handling_ok)
UNUSED(free_bos_descriptor)
UNUSED(free_config_descriptor)
UNUSED(free_container_id_descriptor)
UNUSED(free_pollfds)
UNUSED(free_ss_endpoint_companion_descriptor)
UNUSED(free_ss_usb_device_capability_descriptor)
UNUSED(free_streams)
UNUSED(free_transfer)
UNUSED(free_usb_2_0_extension_descriptor)
UNUSED(get_active_config_descriptor)
UNUSED(get_bos_descriptor)
UNUSED(get_bus_number)
UNUSED(get_config_descriptor)
UNUSED(get_config_descriptor_by_value)
UNUSED(get_configuration)
UNUSED(get_container_id_descriptor)
UNUSED(get_device)
UNUSED(get_device_address)
UNUSED(get_device_descriptor)
UNUSED(get_device_speed)
UNUSED(get_max_iso_packet_size)
UNUSED(get_max_packet_size)
UNUSED(get_next_timeout)
UNUSED(get_parent)
UNUSED(get_pollfds)
UNUSED(get_port_number)
UNUSED(get_port_numbers)
UNUSED(get_port_path)
UNUSED(get_ss_endpoint_companion_descriptor)
UNUSED(get_ss_usb_device_capability_descriptor)
UNUSED(get_string_descriptor_ascii)
UNUSED(get_usb_2_0_extension_descriptor)
UNUSED(handle_events)
UNUSED(handle_events_completed)
UNUSED(handle_events_locked)
UNUSED(handle_events_timeout)
UNUSED(handle_events_timeout_completed)
UNUSED(has_capability)
UNUSED(hotplug_deregister_callback)
UNUSED(hotplug_get_user_data)
UNUSED(hotplug_register_callback)
UNUSED(interrupt_event_handler)
UNUSED(interrupt_transfer)
UNUSED(kernel_driver_active)
UNUSED(lock_event_waiters)
UNUSED(lock_events)
UNUSED(open)
UNUSED(open_device_with_vid_pid)
UNUSED(pollfds_handle_timeouts)
UNUSED(ref_device)
UNUSED(release_interface)
UNUSED(reset_device)
UNUSED(set_auto_detach_kernel_driver)
UNUSED(set_configuration)
UNUSED(set_interface_alt_setting)
UNUSED(set_log_cb)
UNUSED(set_pollfd_notifiers)
UNUSED(setlocale)
UNUSED(strerror)
UNUSED(submit_transfer)
UNUSED(transfer_get_stream_id)
UNUSED(transfer_set_stream_id)
UNUSED(try_lock_events)
UNUSED(unlock_event_waiters)
UNUSED(unlock_events)
UNUSED(unref_device)
UNUSED(wait_for_event)
UNUSED(wrap_sys_device)
