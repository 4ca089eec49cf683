"""The protobuf models that services and clients share."""
