"""The staging service, the workers and the computation behind them."""
