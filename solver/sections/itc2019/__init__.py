"""The XML of the International Timetabling Competition 2019."""
