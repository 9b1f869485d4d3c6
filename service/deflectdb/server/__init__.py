"""What runs the service: the application factory, the gateway to the network, and the request log."""
