//! GNU diff's formats, byte for byte.
